/** @import { Layer, Mark, View } from "./types.js" */

/** Past this, the finest cell that the solver can make is wider than the picture. */
export const MAX_ZOOM = 2 ** 32;

/** @type {Layer[]} */
const LAYERS = ["certificate", "measurements", "fit", "residual", "panels"];

/** @type {Mark[]} */
const MARKS = ["cells", "candidates", "splitting", "bound", "excess", "levels", "truth", "recovered", "optimum", "method"];

/** @type {Readonly<View>} */
export const DEFAULT_VIEW = Object.freeze({
  layer: "certificate",
  hidden: [],
  zoom: 1,
  center: [0.5, 0.5],
  yaw: 32,
  pitch: 22,
  sliceAxis: 2,
  slice: null,
});

/**
 * @param {number} value
 * @param {number} lo
 * @param {number} hi
 */
export function clamp(value, lo, hi) {
  return value < lo ? lo : value > hi ? hi : value;
}

/**
 * Makes a valid view out of untrusted input, such as a link's. A missing or unusable field takes
 * its default, and a number out of range the nearest allowed value.
 *
 * @param {unknown} input
 * @returns {View}
 */
export function cleanView(input) {
  /** @type {Record<string, unknown>} */
  const { layer, hidden, zoom, center, yaw, pitch, sliceAxis, slice } = Object(input);
  const scale = clamp(finite(zoom, 1), 1, MAX_ZOOM);
  // The edge of the domain may come up to the middle of the picture, but only as the zoom grows.
  const reach = Math.min(0.5, (scale - 1) / 2);
  /** @param {number} axis */
  const middle = (axis) => clamp(finite(Object(center)[axis], 0.5), 0.5 - reach, 0.5 + reach);
  return {
    layer: LAYERS.find((name) => name === layer) ?? DEFAULT_VIEW.layer,
    hidden: MARKS.filter((name) => Array.isArray(hidden) && hidden.includes(name)),
    zoom: scale,
    center: [middle(0), middle(1)],
    yaw: finite(yaw, DEFAULT_VIEW.yaw) % 360,
    pitch: clamp(finite(pitch, DEFAULT_VIEW.pitch), -85, 85),
    sliceAxis: [0, 1, 2].find((axis) => axis === sliceAxis) ?? DEFAULT_VIEW.sliceAxis,
    slice: Number.isFinite(slice) ? clamp(Number(slice), 0, 1) : null,
  };
}

/**
 * @param {unknown} value
 * @param {number} fallback
 */
function finite(value, fallback) {
  return Number.isFinite(value) ? Number(value) : fallback;
}
