// The axes of the domain in their own terms: a file's units, or a kernel's width, slope or depth.

/** @import { FullScene } from "../solver/types.js" */

/**
 * @typedef {object} Units Along an axis, x reads origin + length·x.
 * @property {number} origin
 * @property {number} length
 * @property {string} label
 * @property {number} [ratio] In place of that, x reads origin·ratioˣ.
 * @property {"axis.width" | "axis.slope" | "axis.depth"} [name] Of an axis that the samples do not have.
 */

/**
 * @param {FullScene} scene
 * @param {number} dimension
 * @returns {Units[]}
 */
export function unitsOf({ samples, axes, kernel }, dimension) {
  /** @type {Units[]} */
  const units = samples.map((_, axis) => {
    const { origin = 0, length = 1, label = "" } = axes?.[axis] ?? {};
    return { origin, length, label };
  });
  if (dimension === samples.length) return units;
  const plain = { origin: 0, length: 1, label: "" };
  const ends = kernel.widths ?? kernel.slopes;
  if (!ends) return [...units, { ...plain, name: "axis.depth" }];
  const size = Math.abs(units[0].length) ** (kernel.widths ? 1 : -1);
  const scale = ends[0] !== ends[1] && { origin: ends[0] * size, ratio: ends[1] / ends[0] };
  return [...units, { ...plain, ...scale, name: kernel.widths ? "axis.width" : "axis.slope" }];
}

/** @param {Units} units @param {number} x */
export function toOwn({ origin, length, ratio }, x) {
  return ratio ? origin * ratio ** x : origin + length * x;
}

/** @param {Units} units @param {number} value */
export function fromOwn({ origin, length, ratio }, value) {
  return ratio ? Math.log(value / origin) / Math.log(ratio) : (value - origin) / length;
}

/** How much a step from x amounts to. @param {Units} units @param {number} x @param {number} step */
export function ownStep(units, x, step) {
  return Math.abs(units.ratio ? toOwn(units, x + step) - toOwn(units, x) : units.length * step);
}
