/** A drawing that comes within this time of the last is part of a motion. */
const GAP_MS = 100;

/** The first drawings of a motion tell little: the page is settling, or the code is not yet optimised. */
const TRIAL = 8;

/** Drawings become light below the first time, and stop being so above the second. */
const [LIGHT_MS, HEAVY_MS] = [4, 7];

/** Tells from the times of a figure's drawings whether it is in motion, and how lightly. */
export class Motion {
  #last = Number.NEGATIVE_INFINITY;
  /** A running mean of how long a drawing takes. */
  #usual = 0;
  /** The drawings to come before they can count as light. */
  #trial = TRIAL;
  #light = false;

  get going() {
    return performance.now() - this.#last <= GAP_MS;
  }

  get light() {
    return this.going && this.#light;
  }

  end() {
    this.#last = Number.NEGATIVE_INFINITY;
  }

  /** @param {() => void} draw */
  time(draw) {
    if (!this.going) [this.#trial, this.#light] = [TRIAL, false];
    const start = performance.now();
    draw();
    this.#last = performance.now();
    this.#usual += 0.2 * (Math.min(this.#last - start, 2 * HEAVY_MS) - this.#usual);
    if (this.#light && this.#usual > HEAVY_MS) {
      // Each change costs the picture a frame, so the next is far off.
      [this.#trial, this.#light] = [15 * TRIAL, false];
    }
    this.#light ||= --this.#trial <= 0 && this.#usual < LIGHT_MS;
  }
}
