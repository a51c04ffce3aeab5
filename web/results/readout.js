/** @import { Part } from "../element/context.js" */
/** @import { Frame, Iteration } from "../solver/types.js" */
import { h, setAttribute, setText, show } from "../ui/dom.js";
import { formatCount, formatNumber, formatPower } from "../ui/format.js";
import { describeStatus } from "./status.js";

/** A method can meet its own test far from the optimum. A gap above this share of the objective is marked. */
const LOOSE = 0.01;

/** @type {{label: string, meaning: string, text: (frame: Frame, row: Iteration) => string}[]} */
const FIGURES = [
  {
    label: "Iteration",
    meaning: "Rounds done so far, counted from 0.",
    text: (_, row) => formatCount(row.iteration),
  },
  {
    label: "Vertices",
    meaning: "The points at which a source may stand.",
    text: (_, row) => formatCount(row.vertices),
  },
  {
    label: "Objective",
    meaning: "The cost of this answer: penalty plus misfit.",
    text: ({ objective }) => formatNumber(objective, objective < 1 ? 6 : 8),
  },
  {
    label: "Certified gap",
    meaning: "It is proven that no answer, on any grid or off it, costs less by more than this.",
    text: ({ gap }) => (gap < 0.01 ? formatPower(gap) : formatNumber(gap, 3)),
  },
];

/**
 * A pane's status and its four numbers.
 * @param {number} pane
 * @returns {Part}
 */
export function createReadout(pane) {
  const status = h("dd", { class: "status" });
  const values = FIGURES.map(() => h("dd"));
  const element = h(
    "dl",
    { class: "readout" },
    h("div", {}, h("dt", {}, "Status"), status),
    ...FIGURES.map(({ label, meaning }, i) => h("div", { title: meaning }, h("dt", {}, label), values[i])),
  );
  return {
    element,
    render(state) {
      show(element, !state.hidden.has("readout"));
      const frame = state.runs[pane]?.frame;
      const row = frame?.history.at(-1);
      const [name, meaning] = frame
        ? describeStatus(state, frame)
        : [state.phase === "failed" ? "Failed" : "Loading", ""];
      setText(status, name);
      setAttribute(status, "title", meaning);
      const stopped = frame !== undefined && (name === "Converged" || name.endsWith("limit"));
      const loose = stopped && frame.gap > LOOSE * Math.abs(frame.objective);
      setAttribute(status, "data-tone", stopped && (name !== "Converged" ? "warning" : !loose && "good"));
      setAttribute(values[values.length - 1], "data-tone", loose && "warning");
      for (const [i, { text }] of FIGURES.entries())
        setText(values[i], frame && row ? text(frame, row) : "–");
    },
  };
}
