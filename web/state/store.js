/** @import { View } from "../figure/types.js" */
/** @import { Catalog, Frame, Iteration, Option, Scene, Setup, Spike } from "../solver/types.js" */
/** @import { Draft, Overrides } from "./draft.js" */
import { DEFAULT_VIEW } from "../figure/view.js";
import { FIRST_DRAFT } from "./draft.js";

/** @typedef {{setup: Setup, frame: Frame}} Run What one pane shows. */

export const TABS = /** @type {const} */ (["explore", "lesson", "charts", "data"]);

/** @typedef {(typeof TABS)[number]} Tab */

/**
 * @typedef {object} Problem Something that was refused or went wrong.
 * @property {string} message
 * @property {string} [field] The scene's field at fault.
 */

/**
 * Everything that the page shows. Values are replaced and never changed in place, so a view can
 * tell by identity whether it has work to do.
 *
 * @typedef {object} State
 * @property {"waiting" | "loading" | "ready" | "failed"} phase The solver's.
 * @property {number} loaded The share of the WebAssembly that has arrived.
 * @property {Catalog | null} catalog
 * @property {Scene} scene What the controls show; ahead of `accepted` while a solve is under way.
 * @property {Overrides | null} rival Likewise, how the second pane differs.
 * @property {Draft | null} accepted The draft that `runs` belong to.
 * @property {Run[]} runs One per pane.
 * @property {Option[][]} options Per pane, what can be picked.
 * @property {{draft: Draft, spikes: Spike[]} | null} optimum The minimiser, once the charts have found it.
 * @property {boolean} busy Whether `runs` are about to be replaced.
 * @property {boolean} dragging Whether a gesture is still editing the scene.
 * @property {Partial<Iteration> | null} progress Set while a solve takes long enough to notice.
 * @property {boolean} playing
 * @property {number} speed
 * @property {number | null} last The run's last iteration, once it has been seen.
 * @property {Problem | null} problem
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {View} view
 * @property {Tab} tab
 * @property {number} step The lesson's, from 0.
 * @property {Set<string>} hidden Parts that an embed leaves out.
 * @property {Set<string>} locked Parts that an embed shows but does not let change.
 */

/** Holds the state, and tells its listeners once per batch of changes. */
export class Store {
  /** @type {State} */
  state = {
    phase: "waiting",
    loaded: 0,
    catalog: null,
    scene: FIRST_DRAFT.scene,
    rival: null,
    accepted: null,
    runs: [],
    options: [],
    optimum: null,
    busy: false,
    dragging: false,
    progress: null,
    playing: false,
    speed: 1,
    last: null,
    problem: null,
    canUndo: false,
    canRedo: false,
    view: DEFAULT_VIEW,
    tab: "explore",
    step: 0,
    hidden: new Set(),
    locked: new Set(),
  };

  /** @type {Set<(state: State) => void>} */
  #listeners = new Set();
  #due = false;

  /** @param {Partial<State>} changes */
  set(changes) {
    this.state = { ...this.state, ...changes };
    if (this.#due) return;
    this.#due = true;
    queueMicrotask(() => {
      this.#due = false;
      const { state } = this;
      for (const listener of this.#listeners) listener(state);
    });
  }

  /**
   * @param {(state: State) => void} listener
   * @returns {() => void} Ends the subscription.
   */
  subscribe(listener) {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}

/**
 * Wraps a function so that it runs only when an argument differs from the last call's.
 * @template {unknown[]} Inputs
 * @param {(...inputs: Inputs) => unknown} action
 * @returns {(...inputs: Inputs) => void}
 */
export function onChange(action) {
  /** @type {Inputs | undefined} */
  let last;
  return (...inputs) => {
    if (last?.every((value, i) => Object.is(value, inputs[i]))) return;
    last = inputs;
    action(...inputs);
  };
}

/** The furthest iteration on show; −1 before the first. @param {Run[]} runs */
export function iterationOf(runs) {
  return Math.max(0, ...runs.map((run) => run.frame.history.length)) - 1;
}

/** Whether no pane has anything left to do. @param {Run[]} runs */
export function haveEnded(runs) {
  return runs.length > 0 && runs.every(({ frame }) => !["running", "cancelled"].includes(frame.status));
}

/** Whether the picture will stay as it is until the user acts. @param {State} state */
export function isSettled({ accepted, busy, playing, dragging }) {
  return accepted !== null && !busy && !playing && !dragging;
}

/** The tabs that an embed leaves in. Two of them replace the scene, which a lock forbids. @param {State} state */
export function openTabs({ hidden, locked }) {
  const barred = locked.has("presets") ? ["lesson", "data"] : [];
  return hidden.has("panel") ? [] : TABS.filter((tab) => !hidden.has(tab) && !barred.includes(tab));
}
