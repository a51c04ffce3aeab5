// The user as the algorithm. A guess is part of the draft and the user's splits are the scene's
// `partition`, so undo, links and files hold both with no more ado.

/** @import { Iteration, Spike } from "../solver/types.js" */
/** @import { Mode, State } from "./state.js" */
/** @import { Store } from "./store.js" */
import { ask, edit, revise } from "./actions.js";
import { override } from "./draft.js";
import { isLocked } from "./parts.js";
import { END, modeOf } from "./state.js";

/** @typedef {{selector: string, history: Iteration[]}} Score */

/** No hand makes more cells than this, so no selector need be followed further. */
export const MAX_CELLS_BY_HAND = 4096;

/**
 * Takes up a mode, with one pane and the paper's method, which has cells to split and proves a tight floor.
 * @param {Store} store
 * @param {Mode} mode
 */
export function setMode(store, mode) {
  const { scene, rival } = store.state;
  const at = mode === "watch" || mode === "guess" ? END : 0;
  /** @type {Partial<State>} */
  const along = { phase: "solve", revealed: false, chartsOnStage: false };
  const refines = scene.method === "refine" || isLocked(store.state, "method");
  if (mode === "watch" || (refines && !rival)) return ask(store, { mode, at, along });
  const changes = { scene: refines ? scene : override(scene, { method: "refine" }), rival: null };
  return revise(store, changes, { mode, at, along });
}

/** The newest guess. @param {State} state */
export const guessOf = ({ request }) => request.draft.guess ?? NO_GUESS;

/** @type {Spike[]} */
const NO_GUESS = [];

/** @param {Store} store @param {Spike[]} guess @param {boolean} [live] */
export const setGuess = (store, guess, live) =>
  revise(store, { guess, edited: store.state.shown?.draft.edited }, { live });

/**
 * Moves the true sources to places that the user has not seen, each as far from the others as a few tries
 * allow.
 * @param {Store} store
 */
export function newPuzzle(store) {
  const { scene } = store.state;
  /** @type {Spike[]} */
  const spikes = [];
  const room = (/** @type {number[]} */ at) =>
    spikes.reduce(
      (least, { position }) => Math.min(least, Math.hypot(...at.map((x, d) => x - position[d]))),
      1,
    );
  for (const { position, weight } of scene.spikes ?? []) {
    const tries = Array.from({ length: 8 }, () =>
      position.map(() => Math.round(150 + 700 * Math.random()) / 1000),
    );
    spikes.push({ position: tries.reduce((a, b) => (room(b) > room(a) ? b : a)), weight });
  }
  return revise(store, { scene: { ...scene, spikes }, guess: [] }, { along: { revealed: false } });
}

/** Splits the cell that holds each point. @param {Store} store @param {number[][]} points */
export const split = (store, points) =>
  edit(store, { partition: [...(store.state.scene.partition ?? []), ...points] });

/** Splits every cell on show. @param {Store} store */
export function splitAll(store) {
  const { setup, frame } = store.state.runs[0];
  const { dimension } = setup;
  const middles = Array.from(frame.flags, (_, cell) => {
    const box = frame.cells.subarray(2 * dimension * cell);
    return Array.from({ length: dimension }, (_, d) => (box[d] + box[dimension + d]) / 2);
  });
  return edit(store, { partition: [...(setup.scene.partition ?? []), ...middles] });
}

/** Keeps `scores` up with the problem whose cells the user splits. @param {Store} store */
export function scoreSelectors(store) {
  const problemIn = (/** @type {State} */ { runs }) =>
    override(runs[0].setup.scene, { partition: null, globalConstants: null, tolerance: null });
  store.watch(
    (state) => modeOf(state) === "split" && !state.dragging && [JSON.stringify(problemIn(state))],
    async (signal, state) => {
      store.set({ scores: [] });
      const solver = await store.solver("scores");
      const limits = { cells: 4 * MAX_CELLS_BY_HAND };
      for (const { name: selector, heuristic } of state.catalog?.selectors ?? []) {
        if (heuristic) continue;
        const scene = { ...problemIn(state), selector, limits };
        // A selector that the scene refuses has no score.
        const run = await solver.update(scene, { signal, hold: true }).catch(() => null);
        if (signal.aborted) return;
        if (run) store.set({ scores: [...store.state.scores, { selector, history: run.frame.history }] });
      }
    },
  );
}
