// The canvas of a stack's image, and the gestures that move it.

/** @import { Stack } from "../../state/data/stack.js" */
import { Rendering } from "./rendering.js";

const MOST_ZOOM = 256;

/** The longer side of a saved image, and the most dots along one on the screen. */
const SAVED_DOTS = 2048;
const SCREEN_DOTS = 1400;

/** A long stack is drawn over several frames, so that the page keeps up with the hand. */
const SLICE_MS = 12;

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** @type {Record<string, number>} */
const ZOOM_KEYS = { "+": 2, "=": 2, "-": 1 / 2, 0: 0 };

export class Viewer {
  #canvas;
  #sizing = new ResizeObserver(() => this.#restart());
  /** @type {Stack | undefined} */
  #stack;
  #blurred = false;
  /** The part in view: its corner and its edge, as shares of the whole. */
  #view = { corner: [0, 0], share: 1 };
  /** @type {Rendering | null} */
  #rendering = null;
  #due = 0;
  /** @type {Map<number, number[]>} */
  #pointers = new Map();

  /** @param {HTMLElement} element */
  constructor(element) {
    const canvas = /** @type {HTMLCanvasElement} */ (element);
    this.#canvas = canvas;
    queueMicrotask(() => canvas.parentElement && this.#sizing.observe(canvas.parentElement));
    canvas.onkeydown = (event) => this.#onKey(event);
    canvas.ondblclick = (event) => this.zoom(2, this.#placeOf(event));
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, this.#placeOf(event));
    };
    canvas.onpointermove = (event) => this.#onMove(event);
    canvas.onlostpointercapture = (event) => this.#pointers.delete(event.pointerId);
    canvas.onwheel = (event) => {
      // Past the whole frame, the wheel is the page's again.
      if (event.deltaY > 0 && this.#view.share === 1) return;
      event.preventDefault();
      this.zoom(2 ** (-event.deltaY / (event.deltaMode || event.ctrlKey ? 30 : 300)), this.#placeOf(event));
    };
  }

  /** @param {Stack} stack @param {boolean} blurred */
  update(stack, blurred) {
    const before = this.#stack;
    const isNew = stack.order !== before?.order || blurred !== this.#blurred;
    [this.#stack, this.#blurred] = [stack, blurred];
    if (isNew) this.#restart();
    else if (stack.frames !== before?.frames) this.#drawSoon();
  }

  dispose() {
    this.#sizing.disconnect();
    cancelAnimationFrame(this.#due);
  }

  /** @param {number} factor 0 shows the whole. @param {number[]} [from] A place on the canvas, as shares of it. @param {number[]} [to] Where that goes. */
  zoom(factor, from = [0.5, 0.5], to = from) {
    const before = this.#view;
    const share = Math.min(1, Math.max(1 / MOST_ZOOM, before.share / factor));
    const corner = before.corner.map((at, d) =>
      Math.min(1 - share, Math.max(0, at + from[d] * before.share - to[d] * share)),
    );
    this.#view = { corner, share };
    this.#canvas.toggleAttribute("data-zoomed", share < 1);
    this.#restart();
  }

  /** @returns {Promise<Blob>} */
  toBlob() {
    const canvas = document.createElement("canvas");
    this.#paint(this.#begin(SAVED_DOTS, SAVED_DOTS), canvas);
    return new Promise((resolve, reject) =>
      canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The image could not be made.")))),
    );
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const [arrow, factor] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey || (!arrow && factor === undefined)) return;
    event.preventDefault();
    this.zoom(
      factor ?? 1,
      [0.5, 0.5],
      arrow?.map((step) => 0.5 + step * (event.shiftKey ? 0.02 : 0.1)),
    );
  }

  /** One pointer drags, and a second one pinches. @param {PointerEvent} event */
  #onMove(event) {
    const [from, to] = [this.#pointers.get(event.pointerId), this.#placeOf(event)];
    if (!from) return;
    const other = [...this.#pointers.values()].find((place) => place !== from);
    this.#pointers.set(event.pointerId, to);
    if (!other) return this.zoom(1, from, to);
    const [before, after] = [from, to].map(([x, y]) => Math.hypot(x - other[0], y - other[1]));
    if (before > 0 && after > 0) this.zoom(after / before, other);
  }

  /** @param {MouseEvent} event */
  #placeOf({ clientX, clientY }) {
    const { left, top, width, height } = this.#canvas.getBoundingClientRect();
    return [(clientX - left) / width, (clientY - top) / height];
  }

  #restart() {
    this.#rendering = null;
    this.#drawSoon();
  }

  #drawSoon() {
    this.#due ||= requestAnimationFrame(() => {
      this.#due = 0;
      const { clientWidth = 1, clientHeight = 1 } = this.#canvas.parentElement ?? {};
      const density = Math.min(devicePixelRatio, SCREEN_DOTS / Math.min(clientWidth, clientHeight));
      this.#rendering ??= this.#begin(clientWidth * density, clientHeight * density);
      this.#paint(this.#rendering, this.#canvas, performance.now() + SLICE_MS);
      this.#canvas.style.width = `${this.#canvas.width / density}px`;
      if (this.#rendering.added < (this.#stack?.frames.length ?? 0)) this.#drawSoon();
    });
  }

  /** An empty rendering of the view, as large as fits so many dots. @param {number} wide @param {number} high */
  #begin(wide, high) {
    const { info, options } = /** @type {Stack} */ (this.#stack).order;
    const { corner, share } = this.#view;
    const [[left, across], [top, down]] = info.size.map((pixels, d) => {
      const lo = Math.max(0, options.crop?.[2 * d] ?? 0);
      const length =
        Math.min(pixels * (options.pixelSize ?? 1), options.crop?.[2 * d + 1] ?? Number.POSITIVE_INFINITY) -
        lo;
      return [lo + corner[d] * length, share * length];
    });
    const dot = Math.max(across / Math.max(1, wide), down / Math.max(1, high));
    const [width, height] = [across, down].map((length) => Math.max(1, Math.round(length / dot)));
    return new Rendering({ left, top, dot, width, height }, this.#blurred);
  }

  /** @param {Rendering} rendering @param {HTMLCanvasElement} canvas @param {number} [deadline] */
  #paint(rendering, canvas, deadline) {
    const { frames, order } = /** @type {Stack} */ (this.#stack);
    rendering.add(frames, deadline);
    rendering.paint(
      /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")),
      order.options.pixelSize ? "nm" : "px",
    );
  }
}
