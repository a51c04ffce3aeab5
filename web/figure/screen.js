// What the figure and the charts share: when to draw, in which colours, and how sharp.

/** @import { Theme } from "./theme.js" */
import { readTheme } from "./theme.js";

/** Draws an element's picture at the frame after any change, its size and its display included. */
export class Screen {
  #root;
  #draw;
  #life = new AbortController();
  #resizes = new ResizeObserver(() => this.invalidate());
  // No observer reports a transform. A deck scales its slides when the window changes or one comes up.
  #appearances = new IntersectionObserver(() => this.invalidate());
  #pending = 0;
  /** @type {Theme | null} */
  #theme = null;

  /**
   * @param {HTMLElement} root
   * @param {() => void} draw
   * @param {HTMLElement[]} [parts] Others whose size matters.
   */
  constructor(root, draw, parts = []) {
    this.#root = root;
    this.#draw = draw;
    const { signal } = this.#life;
    for (const node of [root, ...parts]) this.#resizes.observe(node);
    this.#appearances.observe(root);
    addEventListener("resize", () => this.invalidate(), { signal });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.refreshTheme(), {
      signal,
    });
    this.#watchDensity();
  }

  get theme() {
    this.#theme ??= readTheme(this.#root);
    return this.#theme;
  }

  /** Device pixels per pixel of the element, which a slide may have scaled. */
  get ratio() {
    const scale = this.#root.getBoundingClientRect().width / this.#root.offsetWidth;
    // `offsetWidth` is rounded, which must not pass for a scale.
    return devicePixelRatio * (Math.abs(scale - 1) > 0.01 ? scale : 1) || devicePixelRatio;
  }

  invalidate() {
    if (!this.#life.signal.aborted) this.#pending ||= requestAnimationFrame(() => this.flush());
  }

  /** Draws now. */
  flush() {
    cancelAnimationFrame(this.#pending);
    this.#pending = 0;
    this.#draw();
  }

  refreshTheme() {
    this.#theme = null;
    this.invalidate();
  }

  dispose() {
    this.#life.abort();
    cancelAnimationFrame(this.#pending);
    this.#resizes.disconnect();
    this.#appearances.disconnect();
  }

  #watchDensity() {
    const changed = () => {
      this.invalidate();
      this.#watchDensity();
    };
    const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    query.addEventListener("change", changed, { signal: this.#life.signal, once: true });
  }
}
