// The window on a picture: zooming, panning, and keeping a part in view.

/* exported Frame */

/** The scales between which a picture starts. At the least, its text is 12.6 pixels high. */
const READABLE = 0.9;
const LARGEST_FIT = 2.2;
const LARGEST = 6;
const ZOOM_STEP = 1.3;
const PAN_STEP = 60;
const MARGIN = 10;

class Frame {
  /** @param {HTMLElement} box @param {HTMLElement} toolbar */
  constructor(box, toolbar) {
    this.box = box;
    /** The scale that the reader has chosen. At 0 the whole picture fits. @type {number | null} */
    this.chosen = null;
    this.scale = 1;
    /** What to keep in view, the most important first. @type {Element[]} */
    this.subjects = [];
    new ResizeObserver(() => this.follow(this.subjects)).observe(box, { box: "border-box" });
    toolbar.append(
      makeButton("−", "Zoom out", () => this.zoomBy(1 / ZOOM_STEP)),
      makeButton("+", "Zoom in", () => this.zoomBy(ZOOM_STEP)),
      makeButton("Fit", "Fit the picture", () => this.zoomBy(0)),
    );
    this.listen();
  }

  get svg() {
    return /** @type {SVGSVGElement} */ (this.box.firstElementChild);
  }

  resize() {
    const { width, height } = this.svg.viewBox.baseVal;
    const fit = Math.min((this.box.offsetWidth - 2) / width, (this.box.offsetHeight - 2) / height, LARGEST_FIT);
    this.scale = Math.max(fit, this.chosen ?? READABLE);
    Object.assign(this.svg.style, { width: `${width * this.scale}px`, height: `${height * this.scale}px` });
  }

  /** Brings the first of `subjects` into view, and as many of the others as fit with it. @param {Element[]} subjects */
  follow(subjects) {
    this.subjects = subjects;
    this.resize();
    const { box } = this;
    const origin = box.getBoundingClientRect();
    const [first, ...others] = subjects.map((it) => it.getBoundingClientRect());
    if (!first) {
      return;
    }
    let { left, top, right, bottom } = first;
    for (const other of others) {
      const all = [Math.min(left, other.left), Math.min(top, other.top), Math.max(right, other.right), Math.max(bottom, other.bottom)];
      if (all[2] - all[0] + 2 * MARGIN <= box.clientWidth && all[3] - all[1] + 2 * MARGIN <= box.clientHeight) {
        [left, top, right, bottom] = all;
      }
    }
    /** The picture stands still unless it has to move. @param {number} low @param {number} high @param {number} room */
    const shift = (low, high, room) => (low >= MARGIN && high <= room - MARGIN ? 0 : (low + high - room) / 2);
    box.scrollBy(shift(left - origin.left, right - origin.left, box.clientWidth), shift(top - origin.top, bottom - origin.top, box.clientHeight));
  }

  /** Keeps the middle where it is. A factor of 0 fits the picture. @param {number} factor */
  zoomBy(factor) {
    const { box } = this;
    const across = (box.scrollLeft + box.clientWidth / 2) / box.scrollWidth;
    const down = (box.scrollTop + box.clientHeight / 2) / box.scrollHeight;
    this.chosen = Math.min(LARGEST, this.scale * factor);
    this.resize();
    box.scrollTo(across * box.scrollWidth - box.clientWidth / 2, down * box.scrollHeight - box.clientHeight / 2);
  }

  listen() {
    const { box } = this;
    box.addEventListener("keydown", (event) => {
      const factor = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP, 0: 0 }[event.key];
      const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (factor !== undefined && !event.ctrlKey && !event.metaKey) {
        this.zoomBy(factor);
      } else if (way && event.shiftKey) {
        event.preventDefault();
        box.scrollBy(way[0] * PAN_STEP, way[1] * PAN_STEP);
      }
    });
    // A pinch on a touchpad comes as the wheel with Ctrl. A finger scrolls the frame by itself.
    box.addEventListener("wheel", (event) => {
      if (event.ctrlKey) {
        event.preventDefault();
        this.zoomBy(ZOOM_STEP ** -Math.sign(event.deltaY));
      }
    }, { passive: false });
    box.addEventListener("pointermove", (event) => {
      if (event.pointerType === "mouse" && event.buttons === 1) {
        box.scrollBy(-event.movementX, -event.movementY);
      }
    });
  }
}
