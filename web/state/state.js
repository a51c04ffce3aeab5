// Everything that the page shows, and the questions that many parts ask of it.

/** @import { Catalog, Degeneracy, Frame, Iteration, Option, Scene, Setup, Study } from "../solver/types.js" */
/** @import { Opening } from "./actions.js" */
/** @import { Data } from "./data/slice.js" */
/** @import { Draft, Overrides, View } from "./draft.js" */
/** @import { Score } from "./hand.js" */
/** @import { History } from "./history.js" */
/** @import { Course, FigureNames } from "./lesson/course.js" */
/** @import { Guide, Parts } from "./parts.js" */
/** @import { Found } from "./sources.js" */
import { NO_DATA } from "./data/slice.js";
import { FIRST_DRAFT } from "./draft.js";
import { historyOf } from "./history.js";
import { NO_COURSE } from "./lesson/course.js";
import { NO_GUIDE, NO_PARTS } from "./parts.js";

/** The places on the timeline that stand for "before the first iteration" and "to the end". */
export const START = -1;
export const END = Number.POSITIVE_INFINITY;

export const TABS = /** @type {const} */ (["explore", "lesson", "hand", "charts", "data"]);
export const MODES = /** @type {const} */ (["watch", "guess", "split", "phases"]);
export const PHASES = /** @type {const} */ (["solve", "bound", "split"]);

/** @typedef {(typeof TABS)[number]} Tab */
/** @typedef {(typeof MODES)[number]} Mode Who does the work: the solver, or in part the user. */
/** @typedef {(typeof PHASES)[number]} Phase */
/** @typedef {{setup: Setup, frame: Frame}} Run What one pane shows. */

/**
 * What the solvers are asked to show.
 * @typedef {object} Request
 * @property {Draft} draft
 * @property {number} at An iteration. Past the last one of every pane lies the polish.
 * @property {boolean} hold Whether to stop before the polish all the same.
 * @property {Mode} mode
 * @property {Partial<State>} along Changes that come with its picture.
 * @property {AbortController} stop
 */

/**
 * @typedef {object} Sharing
 * @property {string | null} link Null if the scene is too large for one.
 * @property {string[]} hide
 * @property {string[]} lock
 * @property {string} theme
 * @property {string} start
 * @property {Record<string, string>} notes What became of a press on Copy, by box.
 */

/**
 * Values are replaced and never changed in place, so identity tells whether one is new.
 *
 * @typedef {object} State
 * @property {"off" | "loading" | "ready" | "failed"} engine The solver's.
 * @property {number} loaded The share of the WebAssembly that has arrived.
 * @property {Catalog | null} catalog
 *
 * @property {Scene} scene What the controls show; ahead of `runs` while an edit is solved.
 * @property {Overrides | null} rival Likewise, how the second pane differs.
 * @property {History} history
 * @property {object | null} pending Stands for a scene that is being read or looked up.
 * @property {Request} request The newest.
 * @property {Request | null} shown The one that `runs` answer.
 * @property {Run[]} runs One per pane.
 * @property {boolean} finished Whether `runs` are past their last iteration, at the polish.
 * @property {number | null} last The run's last iteration, once it has been seen.
 * @property {Partial<Iteration> | null} progress Set while a solve takes long enough to notice.
 * @property {boolean} stale Whether `runs` wait for a scene that is still being made, as from a file.
 * @property {boolean} dragging Whether a gesture is still editing the scene.
 * @property {boolean} stay Whether edits stay at the iteration on show, and do not run to the end.
 * @property {boolean} playing
 * @property {number} speed
 * @property {Phase} phase The one on show in the mode "phases".
 * @property {boolean} revealed Whether the truth is drawn beside a guess.
 * @property {number} visits Counts the scenes that the user has opened; each is a page for Back.
 *
 * @property {Option[][]} options Per pane, what can be picked.
 * @property {{draft: Draft, studies?: Study[], error?: string} | null} measured For the charts.
 * @property {{frame: Frame, report?: Degeneracy, error?: string} | null} degeneracy
 * @property {Score[]} scores Each selector's run, to hold the user's splits against.
 * @property {Found[]} found Own data's answers.
 * @property {Data} data
 *
 * @property {View} view
 * @property {Tab} tab
 * @property {number} step The lesson's, from 0.
 * @property {boolean} chartsOnStage
 * @property {boolean} examining Whether the report on degeneracy is unfolded.
 * @property {boolean} explaining Whether every setting shows its explanation.
 * @property {boolean} presenting
 * @property {Sharing | null} sharing The Share dialog, while it is open.
 * @property {string} help The explanation of the control under the pointer or the focus.
 * @property {string} announcement For screen readers.
 * @property {string} summary Likewise, the runs that last came to rest.
 * @property {{message: string, field?: string, anyway?: Opening} | null} problem What was refused or went wrong, and what the user may insist on.
 * @property {string | null} theme
 * @property {Parts} parts What the embed hides and locks.
 * @property {Guide} guide What a lesson's step hides, locks and relabels.
 * @property {Course} course The lesson, and how far the user has come in it.
 * @property {FigureNames} figureNames
 */

/** @param {FigureNames} figureNames @returns {State} */
export const firstState = (figureNames) => ({
  engine: "off",
  loaded: 0,
  catalog: null,
  scene: FIRST_DRAFT.scene,
  rival: null,
  history: historyOf(FIRST_DRAFT),
  pending: null,
  request: {
    draft: FIRST_DRAFT,
    at: isCalm() ? END : 0,
    hold: false,
    mode: "watch",
    along: {},
    stop: new AbortController(),
  },
  shown: null,
  runs: [],
  finished: false,
  last: null,
  progress: null,
  stale: false,
  dragging: false,
  stay: false,
  playing: !isCalm(),
  speed: 1,
  phase: "solve",
  revealed: false,
  visits: 0,
  options: [],
  measured: null,
  degeneracy: null,
  scores: [],
  found: [],
  data: NO_DATA,
  view: {},
  tab: "explore",
  step: 0,
  chartsOnStage: false,
  examining: false,
  explaining: false,
  presenting: false,
  sharing: null,
  help: "",
  announcement: "",
  summary: "",
  problem: null,
  theme: null,
  parts: NO_PARTS,
  guide: NO_GUIDE,
  course: NO_COURSE,
  figureNames,
});

/** Whether the user has asked for reduced motion. */
export const isCalm = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** Whether the runs on show are about to be replaced. @param {State} state */
export const isBusy = ({ pending, request, shown }) => pending !== null || request !== shown;

/** Whether the picture will stay as it is until the user acts. @param {State} state */
export const isSettled = (state) => !isBusy(state) && !state.playing && !state.dragging && !state.stale;

/** The mode of the picture on show. @param {State} state */
export const modeOf = ({ shown }) => shown?.mode ?? "watch";

/** The furthest iteration on show; −1 before the first. @param {Run[]} runs */
export const iterationOf = (runs) => Math.max(0, ...runs.map((run) => run.frame.history.length)) - 1;

/** Whether no pane has an iteration left to do. @param {Run[]} runs */
export const haveEnded = (runs) =>
  runs.length > 0 && runs.every(({ frame }) => !["running", "cancelled"].includes(frame.status));

/** The place on the timeline that is on show. @param {State} state */
export const placeOf = ({ runs, finished }) => iterationOf(runs) + Number(finished);

/** The phase on show, if an iteration is being taken apart. @param {State} state */
export const phaseOf = (state) =>
  modeOf(state) === "phases" && !state.finished && iterationOf(state.runs) >= 0 ? state.phase : null;

/**
 * The tabs that an embed and a lesson leave in. Two of them replace the scene, which a lock forbids,
 * unless it is with a lesson that the host gave.
 * @param {State} state
 */
export function openTabs({ parts: { hidden, locked }, guide, course }) {
  const replacing = course.given ? ["data"] : ["lesson", "data"];
  const barred = [
    ...(locked.has("presets") ? replacing : []),
    locked.has("playback") && "hand",
    ...guide.parts.hide,
  ];
  return hidden.has("panel") ? [] : TABS.filter((tab) => !hidden.has(tab) && !barred.includes(tab));
}

/** The tab on show, if any is. @param {State} state @returns {Tab | undefined} */
export function tabOf(state) {
  const open = openTabs(state);
  return open.includes(state.tab) ? state.tab : open[0];
}

/** Whether this is the example that the page opens on, as yet untouched. @param {State} state */
export function isFirstSight(state) {
  const draft = state.shown?.draft;
  const untouched = draft?.preset === FIRST_DRAFT.preset && !draft?.edited && state.history.past.length === 0;
  return untouched && modeOf(state) === "watch" && tabOf(state) !== "lesson";
}
