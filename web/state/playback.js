// Moving along the timeline: before the first iteration, each iteration, and the polish.

/** @import { State } from "./state.js" */
/** @import { Store } from "./store.js" */
import { ask } from "./actions.js";
import { stopsShort } from "./draft.js";
import { END, haveEnded, isBusy, PHASES, phaseOf, placeOf, START } from "./state.js";
import { sleep } from "./store.js";

/** The time for one iteration at speed 1. A phase comes with a sentence to read, and gets longer. */
const BEAT_MS = { iteration: 320, phase: 1200 };

/** Past this many iterations a beat takes several, so that a long run ends while someone watches. */
const SINGLE_STEPS = 20;

/**
 * Pauses at a place on the timeline. The solver takes over from a guess or from the user's splits.
 * @param {Store} store
 * @param {number} at `START`, `END` or a place between.
 * @param {{hold?: boolean, phase?: State["phase"]}} [how]
 */
export function seek(store, at, { hold, phase = "solve" } = {}) {
  const mode = store.state.request.mode === "phases" ? "phases" : "watch";
  return ask(store, { at, hold, mode, along: { phase } });
}

/**
 * One iteration, or one phase, forward or back. Quick presses each count.
 * @param {Store} store
 * @param {-1 | 1} [by]
 */
export function step(store, by = 1) {
  const { state } = store;
  const phase = phaseOf(state);
  const next = phase && !isBusy(state) && PHASES[PHASES.indexOf(phase) + by];
  if (next) return store.set({ phase: next, playing: false });
  const to = (isBusy(state) && state.request.at !== END ? state.request.at : placeOf(state)) + by;
  if (to >= START && !(by > 0 && state.finished && !isBusy(state)))
    seek(store, to, { phase: by > 0 ? "solve" : "split" });
}

/** Whether playback has nowhere left to go. @param {State} state */
export const isOver = ({ finished, runs, request }) =>
  finished || (haveEnded(runs) && stopsShort(request.draft));

/** Plays on, or again after the end. @param {Store} store @param {number} [first] Where to begin instead. */
export function play(store, first = isOver(store.state) ? 0 : undefined) {
  if (first === undefined) beat(store);
  else seek(store, first);
  store.set({ playing: true });
}

/** @param {Store} store */
export const pause = (store) => store.set({ playing: false });

/** Ends the solve under way, which still shows its best answer. @param {Store} store */
export function cancel(store) {
  pause(store);
  store.state.request.stop.abort();
}

/** @param {Store} store */
function beat(store) {
  const { state } = store;
  const place = placeOf(state);
  if (place < SINGLE_STEPS || haveEnded(state.runs) || phaseOf(state)) step(store);
  else seek(store, Math.ceil(place * 1.15), { hold: true });
}

/** Keeps playback going at a pace for watching. @param {Store} store */
export function keepPlaying(store) {
  store.watch(
    (state) => state.playing && !isBusy(state) && [state.shown, state.phase],
    async (signal, state) => {
      if (isOver(state)) return pause(store);
      await sleep(BEAT_MS[phaseOf(state) ? "phase" : "iteration"] / state.speed, signal);
      play(store);
    },
  );
}
