// A picture that Graphviz has drawn: marking its states and edges, zooming and panning.

/* exported byId, make, pictures */

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** An element with `text` in it, which stays text. @param {string} tag */
function make(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** A small automaton is enlarged no more than this to fill its frame. */
const LARGEST_FIT = 2.2;
const ZOOM_STEP = 1.3;
const PAN_STEP = 60;

class Picture {
  /** @param {Stage} stage @param {HTMLElement} figure */
  constructor(stage, figure) {
    this.stage = stage;
    this.figure = figure;
    this.frame = /** @type {HTMLElement} */ (figure.querySelector(".frame"));
    this.hint = /** @type {HTMLElement} */ (figure.querySelector(".hint"));
    this.svg = /** @type {SVGSVGElement} */ (figure.querySelector("svg"));
    this.zoom = 1;
    /** Graphviz gives each part a title: `3` for a state, and `3->4` for an edge. @type {Map<string, SVGGElement>} */
    this.parts = new Map();
    for (const title of this.svg.querySelectorAll("g > title")) {
      // An edge may name the side by which it comes in.
      this.parts.set((title.textContent ?? "").split(":")[0], /** @type {SVGGElement} */ (title.parentNode));
      title.remove();
    }
    for (const [number, state] of stage.states.entries()) {
      const attributes = { tabindex: "0", role: "button", "aria-label": `State ${state.name}`, "data-state": state.name };
      for (const [name, value] of Object.entries(attributes)) {
        this.node(number).setAttribute(name, value);
      }
    }
    const { width, height } = this.svg.viewBox.baseVal;
    figure.style.setProperty("--tallness", String(height / width));
    figure.classList.toggle("wide", width > 4 * height && width > 700);
    new ResizeObserver(() => this.resize()).observe(this.frame, { box: "border-box" });
    this.listen();
  }

  /** @param {number} state */
  node(state) {
    return /** @type {SVGGElement} */ (this.parts.get(String(state)));
  }

  /** Gives the class `name` to just these states and edges. @param {string} name @param {Partial<Moment>} chosen */
  mark(name, { states = [], edges = [] } = {}) {
    const keys = new Set([...states.map(String), ...edges.map((edge) => edge.join("->"))]);
    for (const [key, part] of this.parts) {
      part.classList.toggle(name, keys.has(key));
    }
  }

  /** Writes `text` beside a state, and fills it. @param {number} state @param {string} text */
  badge(state, text, fill = "") {
    const node = this.node(state);
    const { x, y, width } = node.getBBox();
    const badge = document.createElementNS(this.svg.namespaceURI, "text");
    badge.setAttribute("class", "badge");
    badge.setAttribute("x", String(x + width - 6));
    badge.setAttribute("y", String(y + 8));
    badge.textContent = text;
    node.append(badge);
    node.style.setProperty("--own", fill);
  }

  /** Takes away all that a step has shown. */
  clear() {
    for (const part of this.parts.values()) {
      part.classList.remove("active", "failed", "unbuilt");
      part.style.removeProperty("--own");
      part.querySelector(".badge")?.remove();
    }
  }

  resize() {
    const { width, height } = this.svg.viewBox.baseVal;
    const fit = Math.min((this.frame.offsetWidth - 2) / width, (this.frame.offsetHeight - 2) / height, LARGEST_FIT);
    this.svg.style.width = `${width * fit * this.zoom}px`;
    this.svg.style.height = `${height * fit * this.zoom}px`;
  }

  /** Keeps the middle where it is. A factor of 0 fits the picture. @param {number} factor */
  zoomBy(factor) {
    const { frame } = this;
    const across = (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth;
    const down = (frame.scrollTop + frame.clientHeight / 2) / frame.scrollHeight;
    this.zoom = Math.min(30, Math.max(1, this.zoom * factor));
    this.resize();
    frame.scrollTo(across * frame.scrollWidth - frame.clientWidth / 2, down * frame.scrollHeight - frame.clientHeight / 2);
  }

  listen() {
    const { frame } = this;
    /** @type {[string, string, number][]} */
    const buttons = [["−", "Zoom out", 1 / ZOOM_STEP], ["+", "Zoom in", ZOOM_STEP], ["Fit", "Fit the picture", 0]];
    for (const [text, title, factor] of buttons) {
      const button = Object.assign(make("button", text), { title, ariaLabel: title });
      button.addEventListener("click", () => this.zoomBy(factor));
      this.hint.parentElement?.append(button);
    }
    frame.addEventListener("keydown", (event) => {
      const factor = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP, 0: 0 }[event.key];
      const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (factor !== undefined && !event.ctrlKey && !event.metaKey) {
        this.zoomBy(factor);
      } else if (way && event.shiftKey) {
        event.preventDefault();
        frame.scrollBy(way[0] * PAN_STEP, way[1] * PAN_STEP);
      }
    });
    // A pinch on a touchpad comes as the wheel with Ctrl. A finger scrolls the frame by itself.
    frame.addEventListener("wheel", (event) => {
      if (event.ctrlKey) {
        event.preventDefault();
        this.zoomBy(ZOOM_STEP ** -Math.sign(event.deltaY));
      }
    }, { passive: false });
    frame.addEventListener("pointermove", (event) => {
      if (event.pointerType === "mouse" && event.buttons === 1) {
        frame.scrollBy(-event.movementX, -event.movementY);
      }
    });
  }
}

/** The pictures, by the ids of their stages. @type {Map<string, Picture>} */
const pictures = new Map();
for (const stage of data.stages) {
  const figure = document.getElementById(stage.id);
  if (figure) {
    pictures.set(stage.id, new Picture(stage, figure));
  }
}
