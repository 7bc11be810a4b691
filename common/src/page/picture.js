// A picture that Graphviz has drawn, full or compact, and the marks on its states and edges.

/* exported pictures */

class Picture {
  /** @param {Stage} stage @param {HTMLElement} figure */
  constructor(stage, figure) {
    /** @param {string} selector */
    const find = (selector) => /** @type {HTMLElement} */ (figure.querySelector(selector));
    this.stage = stage;
    this.figure = figure;
    this.title = find("b").textContent ?? "";
    this.toolbar = find("figcaption");
    this.now = find(".now");
    this.hint = find(".hint");
    this.legend = find(".legend");
    this.frame = new Frame(find(".frame"), this.toolbar);
    /** The picture that is not shown, if there are two. */
    this.other = figure.querySelector("template")?.content.querySelector("svg") ?? null;
    /** The states by their numbers, and the edges as `3->4`. @type {Map<string, SVGGElement>} */
    this.parts = new Map();
    this.findParts();
  }

  get isCompact() {
    return this.frame.svg.classList.contains("compact");
  }

  findParts() {
    const { svg } = this.frame;
    // Graphviz gives each part a title. That of an edge may name the sides by which it leaves and enters.
    for (const title of svg.querySelectorAll("g > title")) {
      const part = /** @type {SVGGElement} */ (title.parentNode);
      const ends = (title.textContent ?? "").split("->").map((end) => end.split(":")[0]);
      part.dataset.key = (part.classList.contains("reversed") ? ends.reverse() : ends).join("->");
      title.remove();
    }
    this.parts = new Map(Array.from(svg.querySelectorAll("g"), (part) => [part.dataset.key ?? "", part]));
    for (const [number, state] of this.stage.states.entries()) {
      const attributes = { tabindex: "0", role: "button", "aria-label": `State ${state.name}`, "data-state": state.name };
      for (const [name, value] of Object.entries(attributes)) {
        this.node(number).setAttribute(name, value);
      }
    }
    const { width, height } = svg.viewBox.baseVal;
    this.figure.classList.toggle("wide", !this.other && width > 4 * height && width > 700 && width < 1200);
    this.legend.hidden = !this.isCompact;
  }

  /** Shows the compact picture in place of the full one, or the other way round. */
  swap() {
    const { svg } = this.frame;
    svg.replaceWith(this.other ?? svg);
    this.other = svg;
    this.findParts();
  }

  /** @param {number} state */
  node(state) {
    return /** @type {SVGGElement} */ (this.parts.get(String(state)));
  }

  /** The state whose arrow stands for a move: in a compact picture, that may be a default. @param {Move} move */
  tailOf([from, , code]) {
    let tail = from;
    for (let it; this.isCompact && code !== undefined && (it = this.stage.states[tail].default) && !covers(it.except, code); ) {
      tail = it.state;
    }
    return tail;
  }

  /** Gives the class `name` to just these states and edges, and returns them. @param {string} name @param {Partial<Moment>} chosen */
  mark(name, { states = [], edges = [] } = {}) {
    const keys = new Set([...states.map(String), ...edges.map((move) => `${this.tailOf(move)}->${move[1]}`)]);
    for (const [key, part] of this.parts) {
      part.classList.toggle(name, keys.has(key));
    }
    return [...keys].flatMap((key) => this.parts.get(key) ?? []);
  }

  /** Marks a moment of a run, names its states, and keeps them in view. @param {"active" | "failed"} kind @param {Partial<Moment>} moment */
  show(kind, { states = [], edges = [] }) {
    /** @param {number} state */
    const name = (state) => this.stage.states[state].name;
    const inherited = edges.find((move) => this.tailOf(move) !== move[0]);
    const names = states.toSorted((a, b) => a - b).map(name).join(", ");
    const how = inherited ? ` (${name(inherited[0])} moved as ${name(this.tailOf(inherited))} does)` : "";
    this.now.textContent = this.now.title = states.length === 0 ? "" : `${kind === "failed" ? "stopped in" : "in"} ${names}${how}`;
    // Of several states, one that accepts tells most.
    const accepting = states.filter((state) => this.stage.states[state].rule !== null).map((state) => this.node(state));
    this.frame.subjects = [...accepting, ...this.mark(kind, { states, edges })];
  }

  /** Writes `text` beside a state, and fills it. @param {number} state @param {string} text */
  badge(state, text, fill = "") {
    const node = this.node(state);
    // A picture that is not on the screen has no sizes, so the outline's own numbers are used.
    const ellipse = Array.from(node.querySelectorAll("ellipse")).at(-1);
    const corner = node.querySelector("polygon")?.points[0];
    const [x, y] = ellipse ? [ellipse.cx.baseVal.value + ellipse.rx.baseVal.value, ellipse.cy.baseVal.value - ellipse.ry.baseVal.value] : [corner?.x ?? 0, corner?.y ?? 0];
    const badge = document.createElementNS(node.namespaceURI, "text");
    badge.setAttribute("class", "badge");
    badge.setAttribute("x", String(x - 6));
    badge.setAttribute("y", String(y + 8));
    badge.textContent = text;
    node.append(badge);
    node.style.setProperty("--own", fill);
  }

  /** Takes away all that a step has shown. */
  clear() {
    this.figure.hidden = false;
    this.now.textContent = "";
    this.frame.subjects = [];
    for (const part of this.parts.values()) {
      part.classList.remove("active", "failed", "unbuilt");
      part.style.removeProperty("--own");
      part.querySelector(".badge")?.remove();
    }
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
