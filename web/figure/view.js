/** @import { View } from "./types.js" */
import { clamp } from "./geometry.js";

/** Past this, the finest cell that the solver can make is wider than the picture. */
export const MAX_ZOOM = 2 ** 32;

export const LAYERS = /** @type {const} */ ([
  "overview",
  "certificate",
  "bound",
  "measurements",
  "fit",
  "residual",
  "background",
  "panels",
]);

export const MARKS = /** @type {const} */ ([
  "cells",
  "candidates",
  "splitting",
  "bound",
  "excess",
  "levels",
  "truth",
  "recovered",
  "optimum",
  "method",
  "data",
  "fit",
  "residual",
  "background",
  "certificate",
  "one",
  "vertices",
  "tree",
  "weights",
  "guess",
  "peak",
  "starts",
  "atoms",
  "outliers",
]);

export const CHARTS = /** @type {const} */ (["vertices", "distance", "dualError", "objectiveError", "gap"]);

export const ABSCISSAS = /** @type {const} */ (["iteration", "level", "seconds"]);

export const DEFAULT_VIEW = Object.freeze(cleanView({}));

/**
 * Makes a valid view out of untrusted input, such as a link's. A missing or unusable field takes
 * its default, and a number out of range the nearest allowed value.
 *
 * @param {unknown} input
 * @returns {View}
 */
export function cleanView(input) {
  /** @type {Record<string, any>} */
  const { hidden, center, cut, slice, ...given } = Object(input);
  const zoom = clamp(finite(given.zoom, 1), 1, MAX_ZOOM);
  // The edge of the domain may come up to the middle of the picture, but only as the zoom grows.
  const reach = Math.min(0.5, (zoom - 1) / 2);
  /** @param {number} axis */
  const middle = (axis) => clamp(finite(center?.[axis], 0.5), 0.5 - reach, 0.5 + reach);
  return {
    layer: LAYERS.find((name) => name === given.layer) ?? "overview",
    hidden: MARKS.filter((name) => Array.isArray(hidden) && hidden.includes(name)),
    atoms: given.atoms === true,
    zoom,
    center: [middle(0), middle(1)],
    cut: Number.isFinite(cut?.at) ? { along: Number(cut.along === 1), at: clamp(cut.at, 0, 1) } : null,
    yaw: finite(given.yaw, 32) % 360,
    pitch: clamp(finite(given.pitch, 22), -85, 85),
    sliceAxis: [0, 1, 2].find((axis) => axis === given.sliceAxis) ?? 2,
    slice: Number.isFinite(slice) ? clamp(slice, 0, 1) : null,
    chart: CHARTS.find((name) => name === given.chart) ?? null,
    abscissa: ABSCISSAS.find((name) => name === given.abscissa) ?? "iteration",
    linear: given.linear === true,
  };
}

/**
 * What differs from the default, which is all that a link needs to hold.
 *
 * @param {View} view
 * @returns {Partial<View>}
 */
export function briefView(view) {
  const usual = new Map(Object.entries(DEFAULT_VIEW));
  return Object.fromEntries(
    Object.entries(view).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(usual.get(name))),
  );
}

/**
 * Zooms by a factor and keeps a point of the picture where it is.
 *
 * @param {View} view
 * @param {number} factor
 * @param {number[]} [fixed] The point, by the picture's directions; the middle by default.
 * @returns {Pick<View, "zoom" | "center">}
 */
export function zoomed({ zoom, center }, factor, fixed = center) {
  const next = clamp(zoom * factor, 1, MAX_ZOOM);
  /** @param {number} i */
  const middle = (i) => (i < fixed.length ? fixed[i] + ((center[i] - fixed[i]) * zoom) / next : center[i]);
  return { zoom: next, center: [middle(0), middle(1)] };
}

/**
 * A flight between two views. It backs out until both are in sight, and the zoom changes by equal
 * factors in equal times.
 *
 * @param {Pick<View, "zoom" | "center">} from
 * @param {Pick<View, "zoom" | "center">} to
 * @returns {{octaves: number, at: (t: number) => Pick<View, "zoom" | "center">}} t runs from 0 to 1.
 */
export function flight(from, to) {
  const distance = Math.hypot(to.center[0] - from.center[0], to.center[1] - from.center[1]);
  const apex = Math.max(1, Math.min(from.zoom, to.zoom, 0.5 / distance));
  const [rise, fall] = [Math.log2(from.zoom / apex), Math.log2(to.zoom / apex)];
  const octaves = rise + fall;
  // The centre moves as fast as the picture is wide, which looks like a steady pace.
  const [before, after] = [1 - 2 ** -rise, 1 - 2 ** -fall];
  /** @param {number} t */
  const at = (t) => {
    const past = t * octaves - rise;
    const width = 2 ** -Math.abs(past);
    const remaining = past < 0 ? after + 1 - width : width - 2 ** -fall;
    const share = octaves > 1e-6 ? remaining / (before + after) : 1 - t;
    /** @param {number} i */
    const middle = (i) => to.center[i] + share * (from.center[i] - to.center[i]);
    return { zoom: apex / width, center: /** @type {[number, number]} */ ([middle(0), middle(1)]) };
  };
  return { octaves, at };
}

/**
 * @param {unknown} value
 * @param {number} fallback
 */
function finite(value, fallback) {
  return Number.isFinite(value) ? Number(value) : fallback;
}
