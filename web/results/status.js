/** @import { Frame, Result, Status } from "../solver/types.js" */
/** @import { Run, State } from "../state/store.js" */
import { SETTINGS, settingIn } from "../controls/settings.js";
import { formatInput, formatNumber, formatPower, plural, titleOf } from "../ui/format.js";

/** @type {Record<Status, [string, string]>} A name, and what it means. */
const STATUSES = {
  running: ["Running", "The run has more iterations to go."],
  converged: [
    "Converged",
    "The method met its stopping test. The gap says how far from the optimum that can be.",
  ],
  "cell-limit": [
    "Cell limit",
    "Stopped: the grid grew past its limit. The answer is the best so far, and its gap holds.",
  ],
  "iteration-limit": [
    "Iteration limit",
    "Stopped at the limit on iterations. The answer is the best so far, and its gap holds.",
  ],
  "time-limit": [
    "Time limit",
    "Stopped at the time limit. The answer is the best so far, and its gap holds.",
  ],
  "precision-limit": ["Precision limit", "Stopped: rounding hides anything finer. The gap holds."],
  cancelled: ["Cancelled", "Stopped early. Step or play to go on."],
};

/**
 * A pane's status as people see it: a picture that is about to be replaced counts as running.
 * @param {State} state
 * @param {Frame} frame
 * @returns {Status}
 */
export function statusOf({ busy }, frame) {
  return busy ? "running" : frame.status;
}

/**
 * @param {State} state
 * @param {Frame} frame
 * @returns {[string, string]} The status in a word or two, and in a sentence.
 */
export function describeStatus({ busy, playing, progress, dragging }, frame) {
  const going = frame.status === "running" || frame.status === "cancelled";
  if (progress || (going && (busy || playing || dragging))) return STATUSES.running;
  if (frame.status !== "running") return STATUSES[frame.status] ?? [titleOf(frame.status), ""];
  return [frame.history.length > 0 ? "Paused" : "Ready", "Step or play to go on."];
}

/**
 * The part of a frame that the contract calls a result.
 * @param {Frame} frame
 * @returns {Result}
 */
export function resultOf({ version, status, spikes, background, objective, lowerBound, gap, history }) {
  return { version, status, spikes, ...(background && { background }), objective, lowerBound, gap, history };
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

/** The runs in a sentence each, for screen readers. @param {State} state */
export function summarise(state) {
  const sentences = state.runs.map(({ frame }, pane) => {
    const name = state.runs.length > 1 ? `${nameOf(state.runs, pane)}: ` : "";
    const [status] = describeStatus(state, frame);
    const row = frame.history.at(-1);
    if (!row) return `${name}${status}, before the first iteration.`;
    const found = `${plural(frame.spikes.length, "source")} on ${row.vertices} vertices`;
    const proof = `objective ${formatNumber(frame.objective, 6)}, certified gap ${formatPower(frame.gap)}`;
    return `${name}${status} at iteration ${row.iteration}: ${found}, ${proof}.`;
  });
  return sentences.join(" ");
}
