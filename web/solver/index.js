// The solver for the page and the embed, which are classic scripts. module.js is the library's entry.

import { assetsUrl } from "./assets.js";
import { filesIn } from "./load.js";
import { openSolver } from "./solver.js";

/** @param {import("./types.js").SolverOptions} [options] */
export function createSolver({ assets = assetsUrl ?? undefined, onLoad } = {}) {
  return openSolver(assets ? filesIn(assets) : null, onLoad);
}
