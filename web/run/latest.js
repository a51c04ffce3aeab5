/**
 * How long stale work may go on. Light solves end within it, so a drag shows finished answers;
 * heavy ones are cut short and show how far they got, so the picture never waits for the hand to rest.
 */
const PATIENCE_MS = 120;

/**
 * @typedef {object} Job
 * @property {AbortController} controller
 * @property {() => Promise<void>} run
 * @property {() => void} drop
 */

/** Runs one task at a time, and keeps only the newest of those that wait. */
export class Latest {
  /** @type {Job | null} */
  #active = null;
  /** @type {Job | null} */
  #waiting = null;
  #started = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #deadline;

  /**
   * @template T
   * @param {(signal: AbortSignal) => Promise<T>} task
   * @returns {Promise<T | null>} Null if a newer task took its place before it began.
   */
  run(task) {
    return new Promise((resolve, reject) => {
      const controller = new AbortController();
      this.#waiting?.drop();
      this.#waiting = {
        controller,
        run: () => task(controller.signal).then(resolve, reject),
        drop: () => resolve(null),
      };
      const active = this.#active;
      if (!active) return this.#next();
      const left = this.#started + PATIENCE_MS - performance.now();
      this.#deadline ??= setTimeout(() => active.controller.abort(), left);
    });
  }

  /** Ends the task under way early, and the one that waits as soon as it begins. */
  cancel() {
    this.#active?.controller.abort();
    this.#waiting?.controller.abort();
  }

  #next() {
    clearTimeout(this.#deadline);
    this.#deadline = undefined;
    this.#active = this.#waiting;
    this.#waiting = null;
    this.#started = performance.now();
    this.#active?.run().then(() => this.#next());
  }
}
