import { rehearse } from "./memo.js";

/** The time given to each slice of a rehearsal, and the most slices before the drawing goes ahead. */
const [SLICE_MS, SLICES] = [8, 16];

/**
 * One drawing, of the state at the time when it was planned.
 *
 * @typedef {object} Plan
 * @property {() => void} paint
 * @property {() => void} [rehearsal] For a slow one: the same drawing, with a pen that leaves no mark.
 */

/**
 * Draws once per frame at most. A slow drawing is first rehearsed in short tasks, while the last
 * picture stays up and the page stays responsive.
 */
export class Scheduler {
  #plan;
  #frame = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #stale = false;
  #ended = false;

  /** @param {() => Plan} plan */
  constructor(plan) {
    this.#plan = plan;
  }

  invalidate() {
    this.#stale = true;
    if (this.#ended || this.#timer !== undefined) return;
    this.#frame ||= requestAnimationFrame(() => {
      this.#cancel();
      this.#advance(this.#plan(), SLICES);
    });
  }

  /** Draws at once. */
  flush() {
    this.#cancel();
    this.#plan().paint();
  }

  dispose() {
    this.#cancel();
    this.#ended = true;
  }

  /**
   * @param {Plan} plan
   * @param {number} slices Those left.
   */
  #advance(plan, slices) {
    this.#timer = undefined;
    if (plan.rehearsal && slices > 0) {
      const left = rehearse(plan.rehearsal, SLICE_MS) ? 0 : slices - 1;
      this.#timer = setTimeout(() => this.#advance(plan, left));
      return;
    }
    plan.paint();
    if (this.#stale) this.invalidate();
  }

  #cancel() {
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#timer);
    this.#frame = 0;
    this.#timer = undefined;
    this.#stale = false;
  }
}
