// What can be done to the scene. Each action makes a request, which engine.js answers. An edit
// shows in the controls at once, but the solver's validator has the last word.

/** @import { Catalog } from "../solver/types.js" */
/** @import { Draft, Overrides, View } from "./draft.js" */
/** @import { Mode, Request, State } from "./state.js" */
/** @import { Store } from "./store.js" */
import { firstView, override, presetDraft, stopsShort } from "./draft.js";
import { moved, pushed } from "./history.js";
import { END, haveEnded, isCalm, placeOf } from "./state.js";

/**
 * A whole scene, and how to present it.
 * @typedef {object} Opening
 * @property {Draft} draft
 * @property {number | "play" | "polish"} [at] A place on the timeline, or playback from the first. By default the end.
 * @property {Mode} [mode]
 * @property {boolean} [stay] Whether edits stay at the iteration on show.
 * @property {View} [view] Comes with the scene's first picture.
 * @property {Partial<State>} [along] Likewise.
 * @property {boolean} [visit] Whether the browser's Back button should return to the scene before.
 */

/**
 * Asks for a picture, and pauses.
 * @param {Store} store
 * @param {Partial<Request>} changes To the newest request.
 * @returns {Promise<boolean>} Whether it was shown, and not refused or overtaken.
 */
export async function ask(store, changes) {
  const { request: before, shown } = store.state;
  const { draft = before.draft, mode = before.mode, at = before.at } = changes;
  const unseen = before !== shown && before.draft === draft && before.along;
  const request = {
    draft,
    mode: allows(draft, mode) ? mode : "watch",
    at,
    hold: changes.hold ?? (at === END && stopsShort(draft)),
    along: { ...unseen, ...changes.along },
    stop: new AbortController(),
  };
  store.set({ request, pending: null, playing: false });
  return (
    (await store.until((state) => state.shown === request || state.request !== request)).shown === request
  );
}

/**
 * Work by hand takes one pane and, where it is on cells, the paper's method.
 * @param {Draft} draft
 * @param {Mode} mode
 */
const allows = ({ scene, rival }, mode) =>
  !rival && (mode === "guess" || (scene?.method ?? "refine") === "refine");

/** Replaces the scene, as one step to undo. @param {Store} store @param {Opening} opening */
export function open(store, { draft, at = END, mode = "watch", stay = false, view, along, visit }) {
  const { history, visits } = store.state;
  const playing = at === "play" && !isCalm();
  const shown = ask(store, {
    draft,
    mode,
    at: mode === "split" || playing ? 0 : typeof at === "number" ? at : END,
    hold: at === "polish" ? false : undefined,
    along: {
      stay,
      revealed: false,
      chartsOnStage: false,
      phase: "solve",
      visits: visits + (visit ? 1 : 0),
      ...(view && { view }),
      ...along,
    },
  });
  store.set({ history: pushed(history, draft), playing, dragging: false, problem: null });
  return shown;
}

/**
 * Opens a scene that must first be read or looked up, unless something newer comes in between.
 * @param {Store} store
 * @param {(catalog: Catalog) => Opening | Promise<Opening>} find What it throws is reported.
 */
export async function openFrom(store, find) {
  const pending = {};
  store.set({ pending });
  try {
    const { catalog } = await store.until(({ engine }) => engine === "ready");
    const opening = await find(/** @type {Catalog} */ (catalog));
    return store.state.pending === pending && (await open(store, opening));
  } catch (error) {
    store.report(error);
    if (store.state.pending === pending) store.set({ pending: null });
    return false;
  }
}

/** Plays an example. @param {Store} store @param {string} id @param {Partial<Opening>} [how] */
export function openPreset(store, id, how) {
  return openFrom(store, ({ presets }) => {
    const draft = presetDraft(presets, id);
    return { draft, view: firstView(draft.scene), ...how, at: how?.at ?? "play" };
  });
}

/**
 * Changes fields of the scene, or of the second pane alone.
 * @param {Store} store
 * @param {Overrides} overrides
 * @param {{pane?: number, live?: boolean}} [how] `live` while the gesture goes on: all its edits make one step to undo.
 */
export function edit(store, overrides, { pane = 0, live = false } = {}) {
  const { scene, rival } = store.state;
  const changes = pane === 0 ? { scene: override(scene, overrides) } : { rival: { ...rival, ...overrides } };
  return revise(store, changes, { live });
}

/**
 * Changes the draft on show.
 * @param {Store} store
 * @param {Partial<Draft>} changes
 * @param {{live?: boolean} & Partial<Request>} [how]
 */
export function revise(store, changes, { live = false, ...how } = {}) {
  const { state } = store;
  const { scene, rival, history } = state;
  const before = state.shown?.draft;
  // A guess is for one problem, and only while it is on show can the solver check that it suits the next.
  const guess = state.request.mode === "guess" ? state.request.draft.guess : undefined;
  const draft = { ...before, scene, rival, guess, edited: true, ...changes };
  const shown = ask(store, { draft, at: placeAfterEdit(state), ...how });
  store.set({
    scene: draft.scene,
    rival: draft.rival,
    history: live ? history : pushed(history, draft),
    dragging: live,
    problem: null,
  });
  return shown;
}

/** Undoes (−1) or redoes (1). @param {Store} store @param {-1 | 1} by */
export function travel(store, by) {
  const history = moved(store.state.history, by);
  if (!history) return;
  const draft = history.present;
  ask(store, { draft, at: placeAfterEdit(store.state) });
  store.set({ history, problem: null });
}

/** @param {State} state */
function placeAfterEdit(state) {
  const { mode } = state.request;
  if (mode === "split") return 0;
  return (state.stay || mode === "phases") && !haveEnded(state.runs) ? placeOf(state) : END;
}

/** Says a sentence to screen readers. @param {Store} store @param {string} announcement */
export const announce = (store, announcement) => store.set({ announcement });
