// What the charts plot, and what the paper's theorem says of it.

/**
 * @import { StudyRow } from "../../solver/types.js"
 * @import { Say } from "../labels.js"
 * @import { View } from "../types.js"
 */
import { max, median, pairs, range } from "d3-array";
import { formatCount, short, superscript } from "../../ui/format.js";

/** @typedef {NonNullable<View["chart"]>} Quantity */
/** @typedef {Pick<StudyRow, "iteration"> & Partial<StudyRow>} Row */

/**
 * @typedef {object} Run
 * @property {string} label Its name in the legend, such as the selector's.
 * @property {{rows: Row[], optimum?: {objective: number}}} study
 * @property {number | null} [iteration] Where to put the marker.
 * @property {{gap: number, objective: number}} [polished] The answer on show, if it is past the last iteration.
 * @property {boolean} [polish] False if that step only proves a last bound.
 */

/** After the burn-in, an error is at most a constant times this power of the smallest edge. */
const POWERS = { distance: 1, dualError: 1, objectiveError: 2 };

/** @param {Quantity} quantity @param {number | undefined} value */
export function formatValue(quantity, value) {
  return value === undefined
    ? ""
    : quantity === "vertices" && value < 1e6
      ? formatCount(value)
      : short(value, 2);
}

/**
 * What the polish made of a quantity; undefined if it does not measure that one.
 *
 * @param {Run} run
 * @param {Quantity} quantity
 */
export function polishedValue({ polished, study: { optimum } }, quantity) {
  if (quantity === "gap") return polished && Math.max(0, polished.gap);
  return quantity === "objectiveError" && polished && optimum
    ? Math.max(0, polished.objective - optimum.objective)
    : undefined;
}

/**
 * Where a row lies along the horizontal axis: its iteration, its level, or milliseconds.
 *
 * @param {Row} row
 * @param {View["abscissa"]} abscissa
 */
export function along(row, abscissa) {
  return Number(row[abscissa]) * (abscissa === "seconds" ? 1000 : 1);
}

/**
 * A run's curve. Of rows that lie at one place, such as a level's, the last one stands.
 *
 * @param {Row[]} rows
 * @param {View["abscissa"]} abscissa
 * @param {(row: Row) => number | undefined} value
 * @returns {[number, number][]}
 */
export function curveOf(rows, abscissa, value) {
  const points = new Map(rows.map((row) => [along(row, abscissa), Number(value(row))]));
  return [...points].filter(([x, y]) => Number.isFinite(x + y));
}

/**
 * The last row of each level, from the end of the burn-in on. The theorem does not say when that
 * is, so this estimates it: the last level that added half as many vertices again, or twice as
 * many as late levels usually do. Nothing, unless the run goes down level by level; one row, if it never settles.
 *
 * @param {Row[]} rows
 */
export function settled(rows) {
  const levels = [...new Map(rows.map((row) => [row.level, row])).values()];
  const stepwise = pairs(rows, (a, b) => Number(b.level) - Number(a.level)).every(
    (by) => by === 0 || by === 1,
  );
  if (levels.length < 2 || !stepwise) return [];
  const added = pairs(levels, (a, b) => Number(b.vertices) - Number(a.vertices));
  const usual = median(added.slice(added.length / 2)) ?? 0;
  const last = added.findLastIndex(
    (count, i) => count > 2 * usual || count >= Number(levels[i].vertices) / 2,
  );
  // A number that is still growing is no constant.
  const growing =
    added.length - last > 3 &&
    added.slice(last + 1).every((count, i, all) => i === 0 || count > 1.1 * all[i - 1]);
  return levels.slice(growing ? -1 : last + 1);
}

/**
 * The theorem's rate for a quantity, as a function of a row. For an error its constant is the least
 * that bounds the rows; vertices grow by their mean number per level.
 *
 * @param {Quantity} quantity
 * @param {Row[]} rows From `settled`.
 * @param {Say} say
 * @returns {{at: (row: Row) => number, label: string} | null}
 */
export function rateOf(quantity, rows, say) {
  if (rows.length < 3 || quantity === "gap") return null;
  const [first, last] = [rows[0], rows[rows.length - 1]];
  /** @param {Row} row */
  const depth = ({ level }) => Number(level) - Number(first.level);
  if (quantity === "vertices") {
    const each = (Number(last.vertices) - Number(first.vertices)) / depth(last);
    return {
      at: (row) => Number(first.vertices) + each * depth(row),
      label: say("chart.perLevel", short(each, 2)),
    };
  }
  /** @param {Row} row */
  const shrunk = (row) => 2 ** (-POWERS[quantity] * depth(row));
  const constant = max(rows, (row) => Number(row[quantity]) / shrunk(row));
  return constant
    ? { at: (row) => constant * shrunk(row), label: POWERS[quantity] > 1 ? "∝ h²" : "∝ h" }
    : null;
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
 * @param {Say} say
 */
export function summarise(quantity, runs, say) {
  const sentences = runs.flatMap(({ label, study: { rows } }) => {
    const last = rows.at(-1);
    if (last?.[quantity] === undefined) return [];
    const [from, to] = [rows[0], last].map((row) => formatValue(quantity, row[quantity]));
    const uniform = quantity === "vertices" && formatValue(quantity, last.uniformVertices);
    return `${label}: from ${from} to ${to} at iteration ${last.iteration}${uniform ? `, where a uniform grid needs ${uniform}` : ""}.`;
  });
  return [`${say(`chart.${quantity}`)}.`, ...sentences].join(" ");
}
