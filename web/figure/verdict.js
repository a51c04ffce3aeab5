// Why a cell was kept or split, in words.

/**
 * @import { CellReport } from "../solver/types.js"
 * @import { Model } from "./model.js"
 */
import { nearOne, short } from "../ui/format.js";
import { ownStep } from "./units.js";

const SUSPECT = "The bound reaches 1, so a source may lie here";

/**
 * @typedef {object} Verdict
 * @property {string} title
 * @property {string} reason
 * @property {[string, string][]} facts
 */

/**
 * @param {Model} model
 * @param {CellReport} cell
 * @param {boolean} byHand Whether it is the user who chooses the cells to split.
 * @returns {Verdict}
 */
export function verdictOn(model, cell, byHand) {
  const { height, scene, units } = model;
  const edges = new Set(
    units.map((own, axis) => short(ownStep(own, cell.lo[axis], cell.hi[axis] - cell.lo[axis]))),
  );
  /** @type {Verdict["facts"]} */
  const test =
    cell.gradient === null
      ? []
      : [["Gradient test", cell.gradient > 0 ? "rules out a peak" : "allows a peak"]];
  return {
    ...(byHand && cell.candidate
      ? { title: "Candidate", reason: `${SUSPECT}.` }
      : judge(model, { ...cell, splitting: cell.splitting && !byHand })),
    facts: [
      [scene.selector === "ideal" ? "Peak (heuristic)" : `Bound on ${height}`, nearOne(cell.bound)],
      [`Height of ${height} (sampled)`, nearOne(cell.peak)],
      ...test,
      [`Edge, at level ${cell.level}`, [...edges].join(" × ")],
    ],
  };
}

/**
 * @param {Model} model
 * @param {CellReport} cell
 */
function judge({ height, scene, frame }, { bound, candidate, splitting, gradient }) {
  const ideal = scene.selector === "ideal";
  const suspect = ideal ? "Local search finds a peak that reaches 1" : SUSPECT;
  if (splitting) {
    const reason =
      scene.method === "uniform"
        ? "A uniform grid splits every cell, whatever its bound."
        : `${suspect}. No candidate is larger.`;
    return { title: "About to split", reason };
  }
  if (candidate) {
    const waiting =
      scene.method === "refine" || scene.method === "hybrid"
        ? "Larger candidates split first."
        : "This method only takes its bound from the cells.";
    const ended =
      frame?.status === "converged"
        ? "The run has the precision it needs."
        : "The run stopped before splitting it.";
    return { title: "Candidate", reason: `${suspect}. ${frame?.status === "running" ? waiting : ended}` };
  }
  if (ideal)
    return {
      title: "Kept",
      reason: `Local search finds no peak of ${height} that reaches 1 here. That is no proof.`,
    };
  if (bound < 1)
    return { title: "Kept", reason: `The bound proves that ${height} stays below 1 in this cell.` };
  if (gradient !== null && gradient > 0) {
    return {
      title: "Kept",
      reason: `The bound reaches 1, but the gradient cannot vanish here, so ${height} peaks elsewhere.`,
    };
  }
  return { title: "Kept", reason: "The bound does not pass 1 by more than rounding." };
}
