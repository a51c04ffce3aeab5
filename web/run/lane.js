/** @import { Frame, RunOptions, Scene, Setup, Solver } from "../solver/types.js" */
/** @import { Run } from "../state/store.js" */
import { LazySolver } from "./lazy-solver.js";

/** The iterations that stand for "before the first" and "to the end". */
export const START = -1;
export const END = Number.POSITIVE_INFINITY;

/** The solver behind one pane, which remembers the scene that it is set up for. */
export class Lane extends LazySolver {
  /** @type {{scene: Scene, setup: Setup} | null} */
  #current = null;
  /** Counts the scenes sent, since one may follow another before that has its answer. */
  #sent = 0;

  /**
   * Brings the solver to an iteration of a scene, with no more work than that takes.
   * @param {Scene} scene
   * @param {number} iteration
   * @param {RunOptions} options
   * @returns {Promise<Run>}
   */
  async reach(scene, iteration, options) {
    const solver = await this.get();
    let setup = this.#current?.scene === scene && this.#current.setup;
    if (!setup) {
      const sent = ++this.#sent;
      this.#current = null;
      const run = iteration === END && (await solver.update(scene, options));
      setup = run ? run.setup : await solver.configure(scene);
      if (sent === this.#sent) this.#current = { scene, setup };
      if (run) return run;
    }
    return { setup, frame: await frameAt(solver, iteration, options) };
  }
}

/**
 * @param {Solver} solver
 * @param {number} iteration
 * @param {RunOptions} options
 * @returns {Promise<Frame>}
 */
function frameAt(solver, iteration, options) {
  return iteration === END ? solver.solve({ ...options, frame: true }) : solver.seek(iteration, options);
}
