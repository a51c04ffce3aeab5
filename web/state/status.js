// A run in words.

/** @import { Frame, Result } from "../solver/types.js" */
/** @import { Run, State } from "./state.js" */
/** @import { Store } from "./store.js" */
/** @import { Word } from "./words.js" */
import { formatInput, formatNumber, formatPower, plural, titleOf } from "../ui/format.js";
import { SETTINGS, settingIn } from "./settings.js";
import { sourcesIn } from "./sources.js";
import { isBusy, isSettled, modeOf, phaseOf } from "./state.js";
import { sleep } from "./store.js";
import { wordFor } from "./words.js";

/** A method can meet its own test far from the optimum. A gap above this share of the cost is wide. */
const WIDE = 0.01;

/** How long results must rest before they are read out, so that a held arrow key is not a flood. */
const ANNOUNCE_AFTER_MS = 400;

/** @param {Pick<Frame, "gap" | "objective">} frame */
export const isWide = ({ gap, objective }) => !Number.isFinite(gap) || gap > WIDE * Math.abs(objective);

/** A pane's status as people see it. @param {State} state @param {number} pane @returns {Word} */
export function statusIn(state, pane) {
  const frame = state.runs[pane]?.frame;
  if (!frame) return state.engine === "failed" ? "status.failed" : "status.loading";
  if (state.progress || state.stale) return "status.running";
  if (modeOf(state) === "guess") return isWide(frame) ? "status.guess" : "status.close";
  if (modeOf(state) === "split") return "status.split";
  const going = frame.status === "running" || frame.status === "cancelled";
  if (going && !isSettled(state)) return "status.running";
  if (frame.status === "running") return frame.history.length > 0 ? "status.paused" : "status.ready";
  return frame.status === "converged" && isWide(frame) ? "status.short" : `status.${frame.status}`;
}

/** The part of a frame that the contract calls a result. @param {Frame} frame @returns {Result} */
export function resultOf({
  version,
  status,
  spikes,
  background,
  smooth,
  objective,
  lowerBound,
  gap,
  history,
}) {
  const fitted = { ...(background && { background }), ...(smooth && { smooth }) };
  return { version, status, spikes, ...fitted, objective, lowerBound, gap, history };
}

/**
 * The first pane's result as scripts see it: one that is about to be replaced is running.
 * @param {State} state
 */
export function currentResult(state) {
  const frame = state.runs[0]?.frame;
  if (!frame) return null;
  const result = resultOf(frame);
  return isBusy(state) || state.playing || state.stale
    ? { ...result, status: /** @type {const} */ ("running") }
    : result;
}

/**
 * What sets a pane apart from the other, such as "Second order" or "λ = 3".
 * @param {Run[]} runs
 * @param {number} pane
 */
export function nameOf(runs, pane) {
  const scenes = runs.map((run) => run.setup.scene);
  const names = scenes.map((scene) => titleOf(scene.method === "refine" ? scene.selector : scene.method));
  if (names[0] !== names[1]) return names[pane];
  const setting = SETTINGS.find((each) => settingIn(each, scenes[0]) !== settingIn(each, scenes[1]));
  if (!setting) return ["First pane", "Second pane"][pane];
  const value = settingIn(setting, scenes[pane]);
  if (setting.flag) return `${setting.label} ${value ? "on" : "off"}`;
  if (typeof value === "string") return titleOf(value);
  return `${setting.symbol ?? setting.label} = ${typeof value === "number" ? formatInput(value) : "auto"}`;
}

/** @param {State} state @param {number} pane */
function summarise(state, pane) {
  const { frame } = state.runs[pane];
  const name = state.runs.length > 1 ? `${nameOf(state.runs, pane)}: ` : "";
  const status = name + wordFor(state, statusIn(state, pane)).label;
  const sources = plural(sourcesIn(state, pane).length, "source");
  const proof = `cost ${formatNumber(frame.objective, 6)}, certified gap ${formatPower(frame.gap)}`;
  if (modeOf(state) === "guess") return `${status}: ${sources}, ${proof}.`;
  const row = frame.history.at(-1);
  if (!row) return `${status}, before the first iteration.`;
  return `${status} at iteration ${row.iteration}: ${sources} on ${row.vertices} vertices, ${proof}.`;
}

/** Keeps `summary` up with the runs that come to rest. @param {Store} store */
export function summariseRuns(store) {
  store.watch(
    (state) => isSettled(state) && [state.runs, state.found, state.phase],
    async (signal, state) => {
      await sleep(ANNOUNCE_AFTER_MS, signal);
      const phase = phaseOf(state);
      const sentences = state.runs.map((_, pane) => summarise(state, pane));
      store.set({ summary: phase ? wordFor(state, `phase.${phase}`).hint : sentences.join(" ") });
    },
  );
}

/** Whether a status is good news, or a warning. @param {Word} status */
export function toneOf(status) {
  if (status === "status.converged" || status === "status.close") return "good";
  return /limit|short|infeasible|failed/.test(status) ? "warning" : undefined;
}
