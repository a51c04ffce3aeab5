// The entry of dist/solver.js and of the npm package.

import { filesIn } from "./load.js";
import { openSolver } from "./solver.js";

/** @param {import("./types.js").SolverOptions} [options] */
export async function createSolver({ assets, onLoad } = {}) {
  if (assets) return openSolver(filesIn(assets), onLoad);
  // Bundlers look for this very form, and copy the files that it names.
  const lean = new URL("./spikegrid.wasm", import.meta.url);
  const full = new URL("./spikegrid-full.wasm", import.meta.url);
  const worker = new URL("./worker.js", import.meta.url);
  return openSolver({ lean, full, worker }, onLoad);
}
