/** @import { Solver, SolverOptions } from "../solver/types.js" */
import { createSolver } from "../solver/index.js";

/** A solver that starts when it is first needed, and can be disposed of at any moment. */
export class LazySolver {
  /** @type {Promise<Solver> | null} */
  #solver = null;
  #options;
  #disposed = false;

  /** @param {SolverOptions} [options] */
  constructor(options) {
    this.#options = options;
  }

  get() {
    if (this.#disposed) return Promise.reject(new Error("The solver was disposed of."));
    this.#solver ??= createSolver(this.#options).catch((error) => {
      this.#solver = null;
      throw error;
    });
    return this.#solver;
  }

  dispose() {
    this.#disposed = true;
    this.#solver?.then(
      (solver) => solver.dispose(),
      () => {},
    );
  }
}
