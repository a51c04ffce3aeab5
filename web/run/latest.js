/**
 * How long stale work may go on. Light solves end within it, so a drag shows finished answers;
 * heavy ones are cut short and show how far they got, so the picture never waits for the hand to rest.
 */
const PATIENCE_MS = 120;

/** Tasks that take less, of late, keep up with the display or nearly. Behind slower ones, a task would go stale. */
const QUICK_MS = 25;

/**
 * @typedef {object} Job
 * @property {AbortController} controller
 * @property {boolean} eager
 * @property {() => Promise<void>} run
 * @property {() => void} drop
 */

/** Runs tasks in order, and keeps only the newest of those that wait. */
export class Latest {
  /** The one under way, and perhaps an eager one behind it. @type {Job[]} */
  #active = [];
  /** @type {Job | null} */
  #waiting = null;
  #started = 0;
  /** A running mean of how long a task takes. */
  #usual = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #deadline;

  /**
   * @template T
   * @param {(signal: AbortSignal) => Promise<T>} task
   * @param {boolean} [eager] Whether it may begin while one other eager task is under way. Such
   *   tasks must see to their order themselves.
   * @returns {Promise<T | null>} Null if a newer task took its place before it began.
   */
  run(task, eager = false) {
    return new Promise((resolve, reject) => {
      const controller = new AbortController();
      this.#waiting?.drop();
      this.#waiting = {
        controller,
        eager,
        run: () => task(controller.signal).then(resolve, reject),
        drop: () => resolve(null),
      };
      if (this.#active.length === 0) this.#started = performance.now();
      this.#advance();
    });
  }

  /** Ends the tasks under way early, and the one that waits as soon as it begins. */
  cancel() {
    for (const job of [...this.#active, this.#waiting]) job?.controller.abort();
  }

  #advance() {
    const job = this.#waiting;
    const [first, second] = this.#active;
    if (job && (!first || (first.eager && job.eager && !second && this.#usual < QUICK_MS))) {
      this.#waiting = null;
      this.#active.push(job);
      job.run().then(() => this.#end(job));
    }
    if (first && (job || second)) {
      const left = this.#started + PATIENCE_MS - performance.now();
      this.#deadline ??= setTimeout(() => first.controller.abort(), left);
    }
  }

  /** @param {Job} job */
  #end(job) {
    clearTimeout(this.#deadline);
    this.#deadline = undefined;
    this.#active.splice(this.#active.indexOf(job), 1);
    const now = performance.now();
    // One long task, such as the first of all, must not count for long.
    this.#usual += 0.25 * (Math.min(now - this.#started, 2 * QUICK_MS) - this.#usual);
    this.#started = now;
    this.#advance();
  }
}
