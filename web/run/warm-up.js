/** @import { Solver } from "../solver/types.js" */
/** @import { Store } from "../state/store.js" */
import { FIRST_DRAFT } from "../state/draft.js";

/** After so many solves, more of them hardly speed up the next. */
const SOLVES = 40;

/** A new scene has the processor to itself for so long, to lay out the page and draw its picture. */
const DELAY_MS = 400;

/** The least rest after a solve. A slow one gives the browser's compiler more work, and gets more. */
const REST_MS = 12;

/** All the solvers of a page share their compiled code. */
let left = SOLVES;

/** @param {number} milliseconds */
const rest = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * A browser optimises WebAssembly only once it has run for a while, and the first second of the
 * first drag would pay for that. So a solver with nothing else to do solves for practice.
 * @param {Solver} solver
 * @param {Store} store
 */
export async function warmUp(solver, store) {
  if (solver.thread === "main-thread") return;
  /** @type {unknown} */
  let seen;
  while (left > 0 && store.state.phase === "ready" && !store.state.dragging) {
    if (seen !== store.state.accepted) {
      seen = store.state.accepted;
      await rest(DELAY_MS);
      continue;
    }
    const start = performance.now();
    if (!store.state.busy) {
      left--;
      await solver.rehearse(FIRST_DRAFT.scene);
    }
    await rest(Math.max(REST_MS, performance.now() - start));
  }
}
