/** A drawing that comes within this time of the last continues a series. */
const GAP_MS = 100;

/** A new picture often has a drawing or two in its wake, as the page settles. A longer series is a motion. */
const WAKE = 3;

/** The first drawings of a motion tell little, as their code may not be optimised yet. */
const TRIAL = 8;

/** Drawings become light below the first time, and stop being so above the second. */
const [LIGHT_MS, HEAVY_MS] = [2, 4];

/** Tells from the times of a figure's drawings whether it is in motion, and how lightly. */
export class Motion {
  #last = Number.NEGATIVE_INFINITY;
  #series = 0;
  /** A running mean of how long a drawing takes. */
  #usual = 0;
  /** The drawings to come before they can count as light. */
  #trial = TRIAL;
  #light = false;
  /** How long the last drawing took. */
  #took = 0;

  get going() {
    return this.#series >= WAKE && performance.now() - this.#last <= GAP_MS;
  }

  get light() {
    return this.going && this.#light;
  }

  /** Whether the next drawing may well be too much for one task. */
  get heavy() {
    return !this.#light && this.#took > 2 * HEAVY_MS;
  }

  end() {
    this.#series = 0;
  }

  /**
   * Takes note of a drawing that has just ended.
   * @param {number} start
   * @param {number} took Without the pauses between its steps.
   */
  note(start, took) {
    this.#took = took;
    if (start - this.#last > GAP_MS) this.end();
    this.#last = performance.now();
    if (++this.#series <= WAKE) {
      [this.#trial, this.#light] = [TRIAL, false];
      return;
    }
    this.#usual += 0.2 * (Math.min(took, 2 * HEAVY_MS) - this.#usual);
    // With a slow solver most drawings only move the handle, and the mean hides those of its answers.
    if (took > HEAVY_MS) this.#trial = Math.max(this.#trial, 2 * TRIAL);
    if (this.#light && this.#usual > HEAVY_MS) {
      // Each change costs the picture a frame, so the next is far off.
      [this.#trial, this.#light] = [15 * TRIAL, false];
    }
    this.#light ||= --this.#trial <= 0 && this.#usual < LIGHT_MS;
  }
}
