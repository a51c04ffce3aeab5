// The words of the stage, which a lesson can replace. One word stands for one thing: a source, a
// cell's bound, the cost of an answer, the floor under every cost, and the gap between the two.

/** @import { State } from "./state.js" */

const HOLDS = "The answer is the best so far, and its gap holds.";

/** By key, a label and its one-line explanation. {} stands for a name or a number. */
export const WORDS = {
  "readout.status": ["Status", "Where the run stands."],
  "readout.iteration": ["Iteration", "Rounds done so far, counted from 0."],
  "readout.vertices": ["Vertices", "The points at which a source may stand."],
  "readout.sources": ["Sources", "How many sources you have placed."],
  "readout.splits": ["Splits", "How many cells you have split."],
  "readout.floor": ["Floor", "It is proven that no answer, on any grid or off it, costs less."],
  "readout.gap": [
    "Certified gap",
    "Cost minus floor: the most that any answer could save. The bracket's scale is logarithmic.",
  ],
  "readout.cost": ["Cost", "What this answer costs: λ times its total weight, plus its misfit."],

  "status.loading": ["Loading", ""],
  "status.failed": ["Failed", ""],
  "status.ready": ["Ready", "Step or play to begin."],
  "status.running": ["Running", "The run has more iterations to go."],
  "status.paused": ["Paused", "Step or play to go on."],
  "status.cancelled": ["Cancelled", "Stopped early. Step or play to go on."],
  "status.converged": [
    "Converged",
    "The method met its stopping test, and the gap is within 1% of the cost.",
  ],
  "status.short": [
    "Stopped short",
    "The method's own test says stop, but the gap is wide: this answer may be far from the best.",
  ],
  "status.cell-limit": ["Cell limit", `Stopped: the grid grew past its limit. ${HOLDS}`],
  "status.iteration-limit": ["Iteration limit", `Stopped at the limit on iterations. ${HOLDS}`],
  "status.time-limit": ["Time limit", `Stopped at the time limit. ${HOLDS}`],
  "status.memory-limit": ["Memory limit", `Stopped at the limit on memory. ${HOLDS}`],
  "status.precision-limit": ["Precision limit", "Stopped: rounding hides anything finer. The gap holds."],
  "status.infeasible": [
    "Infeasible",
    "No sources fit the data as closely as the loss demands. Allow a larger radius.",
  ],
  "status.guess": [
    "Your guess",
    "Click to place a source, and drag it. The next belongs where the certificate peaks.",
  ],
  "status.close": ["Within 1%", "It is proven that no answer costs 1% less than yours."],
  "status.split": ["Your grid", "Click a cell to split it, or walk there with the arrows and press Enter."],

  "playback.reset": ["Reset", "Go back to before the first iteration."],
  "playback.play": ["Play", "Watch the run, an iteration at a time."],
  "playback.pause": ["Pause", "Stop at this iteration."],
  "playback.step": ["Step", "Go one step further."],
  "playback.end": ["Run to the end", "Skip to the answer."],
  "playback.timeline": ["Timeline", "Drag to any iteration."],
  "playback.speed": ["Speed", "How fast the run plays."],
  "playback.polish": [
    "Polish",
    "After the last iteration: neighbouring atoms merge into sources, which slide off the grid.",
  ],
  "playback.finish": ["Finish", "After the last iteration: the final answer, and a last proof of its floor."],
  "playback.held": ["", "Stopped before the polish, to show what each run found by itself."],
  "playback.cancel": ["Cancel", "Stop, and keep the best answer so far."],

  "phase.solve": [
    "Solve",
    "Find the cheapest sources on the vertices. What they leave unexplained gives the certificate η.",
  ],
  "phase.bound": ["Bound", "Prove a bound on |η| in each cell. Where it reaches 1, the cell is a candidate."],
  "phase.split": ["Split", "Halve the largest candidates. Their new vertices serve the next solve."],

  "stage.welcome": [
    "",
    "The solver sees only the blurred data. It refines a grid until it has the sources, and a proof of their cost.",
  ],
  "hand.done": ["Done", "Leave the work to the solver again."],
  "guess.clear": ["Clear", "Take away all your sources."],
  "guess.reveal": ["Show the truth", "Draw the true sources beside yours."],
  "guess.new": ["New puzzle", "Hide the true sources in new places."],
  "split.all": ["Split all", "Split every cell once, as a uniform grid would."],
  "split.clear": ["Start over", "Go back to a single cell."],
  "split.takeover": ["Let it take over", "The algorithm goes on from your grid."],
  "scores.caption": ["What it takes to match your gap", ""],
  "scores.who": ["Split by", ""],
  "scores.vertices": ["Vertices", ""],
  "scores.gap": ["Gap", ""],
  "scores.you": ["You, with {} bounds", ""],
  "scores.over": ["over {}", ""],
  "present.leave": ["Leave", "Leave the presentation (Esc)."],
};

/** @typedef {keyof typeof WORDS} Word */

/**
 * A label, and its explanation, which a lesson replaces under `hint.KEY`.
 * @param {State} state
 * @param {Word} key
 */
export function wordFor({ guide: { labels } }, key) {
  return { label: labels[key] ?? WORDS[key][0], hint: labels[`hint.${key}`] ?? WORDS[key][1] };
}
