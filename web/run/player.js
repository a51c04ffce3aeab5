/** @import { Store } from "../state/store.js" */
import { haveEnded, iterationOf } from "../state/store.js";

/** The time for one iteration at speed 1. */
const BEAT_MS = 320;

/** Past this many iterations a beat takes several, so that a long run ends while someone watches. */
const SINGLE_STEPS = 20;

/** Steps through a run at a pace for watching. */
export class Player {
  #store;
  #reach;
  /** Stands for the playback under way. @type {object | null} */
  #turn = null;

  /**
   * @param {Store} store
   * @param {(iteration: number) => Promise<boolean>} reach Shows an iteration; false if it did not.
   */
  constructor(store, reach) {
    this.#store = store;
    this.#reach = reach;
  }

  /** @param {number} first The iteration to begin with. */
  async play(first) {
    const turn = {};
    this.#turn = turn;
    this.#store.set({ playing: true });
    for (let next = first; this.#turn === turn; ) {
      const began = performance.now();
      const shown = await this.#reach(next);
      if (this.#turn !== turn) return;
      const { runs, speed } = this.#store.state;
      if (!shown || haveEnded(runs)) return this.pause();
      const iteration = iterationOf(runs);
      next = iteration < SINGLE_STEPS ? iteration + 1 : Math.ceil(iteration * 1.15);
      await new Promise((resolve) => setTimeout(resolve, began + BEAT_MS / speed - performance.now()));
    }
  }

  pause() {
    if (!this.#turn) return;
    this.#turn = null;
    this.#store.set({ playing: false });
  }
}
