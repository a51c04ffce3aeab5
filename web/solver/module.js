// The entry of dist/solver.js and of the npm package.

import { filesIn } from "./load.js";
import { openSolver } from "./solver.js";

/** @param {import("./types.js").SolverOptions} [options] */
export async function createSolver({ assets, onLoad } = {}) {
  return openSolver(assets ? filesIn(assets) : ownFiles(), onLoad);
}

/** Every bundler follows an import, at the cost of a longer download that shows no progress. */
const imports = { lean: () => import("./spikegrid.wasm.js"), full: () => import("./spikegrid-full.wasm.js") };

/** @returns {import("./load.js").Files} */
function ownFiles() {
  // Bundled into a classic script, a module has no URL.
  if (!import.meta.url) return { ...filesIn("."), imports };
  // Most bundlers look for this very form, and copy the files that it names under new names.
  const lean = new URL("./spikegrid.wasm", import.meta.url);
  const full = new URL("./spikegrid-full.wasm", import.meta.url);
  const worker = new URL("./worker.js", import.meta.url);
  const leftBehind = !/\/solver\.js(\?|$)/.test(import.meta.url) && lean.pathname.endsWith("/spikegrid.wasm");
  return { lean, full, worker, imports: leftBehind ? imports : undefined };
}
