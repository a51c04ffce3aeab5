/** After so many frames in a row in which an answer waited for no good, one is skipped to catch up. */
const STEADY_FRAMES = 45;

/**
 * Lets answers through at one per frame. After one has come late, two arrive together, and the
 * first would be replaced before it was drawn. So the second waits for the next frame, and the
 * picture moves evenly. It falls no further behind than that, and only while answers are uneven.
 */
export class Pacer {
  /** Whether the coming frame has its answer. */
  #taken = false;
  /** @type {((shown: boolean) => void) | null} */
  #waiting = null;
  /** The frames in a row that began with an answer waiting. */
  #steady = 0;

  /**
   * @param {boolean} patient Whether this answer can wait.
   * @returns {Promise<boolean>} When to show it; false if a newer one has taken its place.
   */
  turn(patient) {
    this.#waiting?.(false);
    this.#waiting = null;
    return new Promise((resolve) => {
      if (!patient || this.#steady >= STEADY_FRAMES) {
        this.#steady = 0;
        return resolve(true);
      }
      this.#waiting = resolve;
      if (!this.#taken) this.#release();
    });
  }

  #release() {
    this.#taken = this.#waiting !== null;
    if (!this.#waiting) return;
    this.#waiting(true);
    this.#waiting = null;
    requestAnimationFrame(() => {
      this.#steady = this.#waiting ? this.#steady + 1 : 0;
      setTimeout(() => this.#release());
    });
  }
}
