/** @import { Solver } from "../solver/types.js" */
/** @import { Store } from "../state/store.js" */
import { FIRST_DRAFT } from "../state/draft.js";

/** After so many solves, more of them hardly speed up the next. */
const SOLVES = 40;

/** Between two of them the page and the browser's compiler get the processor. */
const REST_MS = 12;

/** All the solvers of a page share their compiled code. */
let left = SOLVES;

/**
 * A browser optimises WebAssembly only once it has run for a while, and the first second of the
 * first drag would pay for that. So a solver with nothing else to do solves for practice.
 * @param {Solver} solver
 * @param {Store} store
 */
export async function warmUp(solver, store) {
  if (solver.thread === "main-thread") return;
  while (left > 0 && store.state.phase === "ready" && !store.state.dragging) {
    if (!store.state.busy) {
      left--;
      await solver.rehearse(FIRST_DRAFT.scene);
    }
    await new Promise((resolve) => setTimeout(resolve, REST_MS));
  }
}
