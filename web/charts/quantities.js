// What the charts plot, as decimal logarithms. uPlot's own log scale cannot take the zeros and the
// twenty decades that a converged run produces.

/**
 * @import { StudyRow } from "../solver/types.js"
 * @import { Run } from "./charts.js"
 */
import { range } from "d3-array";
import { short, superscript } from "../figure/format.js";
import { formatCount } from "../ui/format.js";

/**
 * @typedef {object} Quantity
 * @property {string} title
 * @property {keyof StudyRow} field
 * @property {keyof StudyRow} [reference] Drawn dashed, for comparison.
 * @property {(value: number) => string} format
 */

/** @typedef {"iteration" | "seconds"} Abscissa */

/** @param {number} value */
const roughly = (value) => short(value, 2);

/** @type {Quantity[]} */
export const QUANTITIES = [
  {
    title: "Vertices",
    field: "vertices",
    reference: "uniformVertices",
    format: (value) => (value < 1e6 ? formatCount(value) : roughly(value)),
  },
  { title: "Distance to optimum", field: "distance", format: roughly },
  { title: "Error in q", field: "dualError", format: roughly },
  { title: "Certified gap", field: "gap", format: roughly },
];

/**
 * Where a row lies along the horizontal axis: its iteration, or milliseconds.
 *
 * @param {StudyRow} row
 * @param {Abscissa} abscissa
 */
export function along(row, abscissa) {
  return abscissa === "iteration" ? row.iteration : 1000 * row.seconds;
}

/** A logarithm, or null for a value that has none. @param {number} value */
export function decades(value) {
  return value > 0 && value < Infinity ? Math.log10(value) : null;
}

/**
 * One run's curve. Of rows that the clock could not tell apart, the last one stands.
 *
 * @param {Run} run
 * @param {keyof StudyRow} field
 * @param {Abscissa} abscissa
 * @returns {[number[], (number | null)[]]}
 */
export function curveOf({ study }, field, abscissa) {
  const points = new Map(study.rows.map((row) => [along(row, abscissa), decades(row[field])]));
  return [[...points.keys()], [...points.values()]];
}

/**
 * Whole decades from `lo` to `hi`, in even steps and at most `most` of them.
 *
 * @param {number} lo
 * @param {number} hi
 * @param {number} most
 */
export function decadeTicks(lo, hi, most) {
  const step = Math.max(1, Math.ceil((hi - lo) / most));
  return range(Math.ceil(lo / step) * step, hi + 0.5, step);
}

/** @param {number} exponent */
export function decadeLabel(exponent) {
  return exponent === 0 ? "1" : exponent === 1 ? "10" : `10${superscript(exponent)}`;
}

/**
 * What a chart shows, for those who cannot see it.
 *
 * @param {Quantity} quantity
 * @param {Run[]} runs
 */
export function summarise({ title, field, reference, format }, runs) {
  const sentences = runs.flatMap(({ label, study: { rows } }) => {
    const last = rows.at(-1);
    if (!last) return [];
    const course = `${label}: from ${format(rows[0][field])} to ${format(last[field])} at iteration ${last.iteration}`;
    return `${course}${reference ? `, where a uniform grid needs ${format(last[reference])}` : ""}.`;
  });
  return [`${title}, on a logarithmic scale.`, ...sentences].join(" ");
}
