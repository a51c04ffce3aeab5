/** @import { Iteration, Scene } from "../solver/types.js" */
/** @import { Run, Store } from "../state/store.js" */
import { END, Lane } from "./lane.js";
import { Latest } from "./latest.js";
import { Pacer } from "./pacer.js";

/** A solve shorter than this shows no progress, which would only flicker. */
const NOTICEABLE_MS = 300;

/** The solvers behind the panes, kept in step and working on the newest request alone. */
export class Runner {
  #store;
  #latest = new Latest();
  #pacer = new Pacer();

  /** @param {Store} store */
  constructor(store) {
    this.#store = store;
    const onLoad = (/** @type {number} */ bytes, /** @type {number} */ total) => {
      store.set({ loaded: total > 0 ? bytes / total : 0 });
    };
    this.lanes = [new Lane({ onLoad }), new Lane()];
  }

  /**
   * @param {Scene[]} scenes One per pane.
   * @param {number} iteration
   * @param {(row: Iteration) => void} [onProgress]
   * @returns {Promise<Run[] | null>} Null if a newer request took its place.
   */
  async reach(scenes, iteration, onProgress) {
    /** @param {AbortSignal} signal */
    const task = async (signal) => {
      const meter = this.#meter(onProgress);
      const runs = scenes.map((scene, i) =>
        this.lanes[i].reach(scene, iteration, { signal, onProgress: meter.report }),
      );
      // A refusal in one pane must not start the next request while the other is at work.
      await Promise.allSettled(runs);
      meter.stop();
      return Promise.all(runs);
    };
    const moving = this.#store.state.dragging && iteration === END;
    const runs = await this.#latest.run(task, moving);
    return runs && (await this.#pacer.turn(moving)) ? runs : null;
  }

  cancel() {
    this.#latest.cancel();
  }

  dispose() {
    for (const lane of this.lanes) lane.dispose();
  }

  /** @param {(row: Iteration) => void} [listener] */
  #meter(listener) {
    /** @type {Partial<Iteration>} */
    let progress = {};
    let shown = false;
    const timer = setTimeout(() => {
      shown = true;
      this.#store.set({ progress });
    }, NOTICEABLE_MS);
    return {
      report: (/** @type {Iteration} */ row) => {
        progress = row;
        listener?.(row);
        if (shown) this.#store.set({ progress });
      },
      stop: () => {
        clearTimeout(timer);
        if (shown) this.#store.set({ progress: null });
      },
    };
  }
}
