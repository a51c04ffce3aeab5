/** @import { Draft } from "./draft.js" */

const MAX_STEPS = 200;

/** Scenes with their own data are large: all steps together hold about this many measurements. */
const MAX_MEASUREMENTS = 4_000_000;

/**
 * Undo and redo. A draft goes in before the validator has seen it, and is withdrawn if refused.
 */
export class History {
  /** @type {Draft[]} */
  #past = [];
  /** @type {Draft[]} */
  #future = [];
  /** What redo held before the last push. @type {Draft[]} */
  #displaced = [];

  /** @param {Draft} first */
  constructor(first) {
    this.present = first;
  }

  get abilities() {
    return { canUndo: this.#past.length > 0, canRedo: this.#future.length > 0 };
  }

  /** @param {Draft} draft */
  push(draft) {
    const size = this.present.scene?.measurements?.length ?? 0;
    const depth = Math.max(1, Math.min(MAX_STEPS, Math.floor(MAX_MEASUREMENTS / size)));
    this.#past = [...this.#past, this.present].slice(-depth);
    this.#displaced = this.#future;
    this.#future = [];
    this.present = draft;
  }

  /** Leaves things as if the draft had never been pushed. @param {Draft} draft */
  withdraw(draft) {
    if (this.present === draft && this.#past.length > 0) {
      this.present = /** @type {Draft} */ (this.#past.pop());
      if (this.#future.length === 0) this.#future = this.#displaced;
    }
    this.#past = this.#past.filter((step) => step !== draft);
    this.#future = this.#future.filter((step) => step !== draft);
  }

  undo() {
    this.#move(this.#past, this.#future);
  }

  redo() {
    this.#move(this.#future, this.#past);
  }

  /** Makes the present the first step. */
  forgetPast() {
    this.#past = [];
  }

  /**
   * @param {Draft[]} from
   * @param {Draft[]} to
   */
  #move(from, to) {
    const draft = from.pop();
    if (!draft) return;
    to.push(this.present);
    this.present = draft;
  }
}
