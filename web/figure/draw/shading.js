// From values to shades of the heat map, which run from −1 to 1.

import { nearOne, short } from "../../ui/format.js";
import { rangeOf } from "../model.js";

/**
 * @typedef {object} Shading
 * @property {(value: number) => number} shade
 * @property {[number, number]} bar The colour bar's ends, on a scale of its own.
 * @property {(at: number) => number} tone The shade at a point of that scale.
 * @property {{at: number, label: string}[]} ticks
 * @property {"ramp" | "greys" | "heights"} colours
 */

/** Rounding blurs the certificate below this difference from 1. */
export const ROUNDING = 1e-13;

/** The shades where |η| is 1 and where it is largest. They leave room for marks to stand out. */
const AT_ONE = 0.6;
const AT_TOP = 0.8;

/**
 * How far the certificate in view falls below 1, and how high it gets. Near a source both are
 * within a hair of 1, and the picture is stretched to match.
 *
 * @param {Float64Array} values η.
 * @param {boolean} oneSided
 * @returns {{depth: number, least: number, peak: number}} `depth` is 1 unless the picture is stretched.
 */
export function relief(values, oneSided) {
  const [lo, hi] = rangeOf(values);
  const least = !oneSided && hi < 0 ? -hi : lo;
  const peak = oneSided ? hi : Math.max(hi, -lo);
  const depth = Math.max(1 - least, (peak - 1) / 4, 10 * ROUNDING);
  return { depth: depth > 0.9 ? 1 : Number(depth.toPrecision(2)), least, peak };
}

/**
 * The heights of the level lines: 0.75 and 0.9, or in a stretched picture 0.975 and 0.99, and so on.
 *
 * @param {number} depth
 */
export function levelsFor(depth) {
  const drop = Math.min(0.1, 10 ** Math.floor(Math.log10(depth / 2.5)));
  return [1 - 2.5 * drop, 1 - drop];
}

/**
 * Pale until |η| nears its peaks, so that they stand out. In the first iterations these reach
 * hundreds, and 1 then gets a paler shade.
 *
 * @param {ReturnType<typeof relief>} relief
 * @param {boolean} oneSided
 * @returns {Shading}
 */
export function certificateShading({ depth, least, peak }, oneSided) {
  if (depth < 1 && (least > 1 || 1 - peak > peak - least)) return offsetShading(least, peak);
  const top = Math.max(2, 1 + (peak - 1) / depth);
  const one = AT_ONE * (2 / top) ** 0.4;
  const gain = (AT_TOP - one) / (Math.sqrt(top) - 1);
  /** @param {number} at */
  const tone = (at) => (at < AT_ONE ? at * (0.4 + (0.6 * at * at) / AT_ONE ** 2) : at);
  /** @param {number} value */
  const shade = (value) => {
    const height = 1 + ((oneSided ? value : Math.abs(value)) - 1) / depth;
    return tone(
      height > 1 ? Math.min(AT_TOP, one + gain * (Math.sqrt(height) - 1)) : one * Math.max(0, height),
    );
  };
  const ticks = [
    { at: 0, label: nearOne(1 - depth) },
    { at: one, label: "1" },
  ];
  if (top > 2 && depth === 1) ticks.push({ at: AT_TOP, label: short(peak, 2) });
  return { shade, tone, bar: [0, AT_TOP], ticks, colours: "heights" };
}

/**
 * For a view so close that 1 is out of its range, such as the inside of the last cell.
 *
 * @param {number} least
 * @param {number} peak
 * @returns {Shading}
 */
function offsetShading(least, peak) {
  // No finer than labels of three digits can tell apart.
  const range = Math.max(peak - least, 0.02 * Math.abs(peak - 1), 10 * ROUNDING);
  const [from, to] = [0.15, AT_ONE];
  /** @param {number} height */
  const label = (height) => `1 ${height < 1 ? "−" : "+"} ${short(Math.abs(height - 1))}`;
  return {
    shade: (value) => to + (from - to) * Math.min(1, (peak - Math.abs(value)) / range),
    tone: (at) => at,
    bar: [from, to],
    ticks: [
      { at: from, label: label(peak - range) },
      { at: to, label: label(peak) },
    ],
    colours: "heights",
  };
}

/**
 * Bounds below 1 have the certificate's hue. At 1 it breaks, since that is all that a cell is
 * judged by, and goes on by decades. Its bar has 1 at 1, 10 at 1.5 and 100 at 2.
 *
 * @type {Shading}
 */
export const BOUND_SHADING = {
  shade: (bound) =>
    BOUND_SHADING.tone(bound < 1 ? Math.max(0, bound) : 1 + Math.min(1, Math.log10(bound) / 2)),
  tone: (at) => (at < 1 ? AT_ONE * at * (0.4 + 0.6 * at * at) : -0.02 - 0.4 * (at - 1)),
  bar: [0, 2],
  ticks: ["0", "1", "100"].map((label, at) => ({ at, label })),
  colours: "heights",
};

/**
 * How much of its strength a tint keeps. One that covers much of the picture would only veil it.
 *
 * @param {number} share Of the picture that it covers.
 */
export function rarity(share) {
  return 1 - 0.75 * Math.sqrt(Math.min(share, 1));
}

/**
 * Diverging about zero for data of both signs, and otherwise from the least value up.
 *
 * @param {[number, number]} range
 * @param {{diverging?: boolean, grey?: boolean}} [options]
 * @returns {Shading}
 */
export function dataShading([lo, hi], { diverging = lo < -0.2 * hi, grey = false } = {}) {
  const most = (diverging ? Math.max(-lo, hi) : hi) || 1;
  const zero = diverging || lo < 0.02 * hi || lo === hi ? 0 : lo;
  const gain = AT_TOP / (most - zero);
  /** @param {number} value */
  const shade = (value) => (diverging || value > zero ? gain * (value - zero) : 0);
  const values = diverging ? [-most, 0, most] : [zero, most];
  return {
    shade,
    tone: (at) => at,
    colours: grey && !diverging ? "greys" : "ramp",
    bar: [diverging ? -AT_TOP : 0, AT_TOP],
    ticks: values.map((value) => ({ at: shade(value), label: short(value) })),
  };
}
