// From the unit domain to the screen and back.

/**
 * @import { Spike } from "../solver/types.js"
 * @import { Region, View } from "./types.js"
 */

/** @typedef {[number, number]} Pixel CSS pixels from the picture's top left corner. */
/** @typedef {{x: number, y: number, width: number, height: number}} Rect */

/** @typedef {"sources" | "points" | "starts" | "cells"} Cargo */

/**
 * A plot with the domain along its x axis, and in 2D and 3D along its y axis too.
 *
 * @typedef {object} Panel
 * @property {Rect} rect
 * @property {Scale} x
 * @property {Scale} y With one axis only, it measures weights or heights.
 * @property {number[]} axes The one or two axes of the domain that it shows.
 * @property {Cargo[]} [carries] What can be pointed at in it.
 * @property {number} [lag] The zoom up to which its y axis stays whole.
 */

/**
 * @param {number} value
 * @param {number} lo
 * @param {number} hi
 */
export function clamp(value, lo, hi) {
  return Math.max(lo, Math.min(value, hi));
}

/** Maps the values from `lo` to `hi` on the pixels from `start` to `end`. */
export class Scale {
  /**
   * @param {number} lo
   * @param {number} hi
   * @param {number} start
   * @param {number} end
   */
  constructor(lo, hi, start, end) {
    this.lo = lo;
    this.hi = hi;
    this.start = start;
    this.end = end;
    /** Pixels per unit; negative where values grow upwards. */
    this.gain = (end - start) / (hi - lo);
  }

  /** @param {number} value */
  pixel(value) {
    return this.start + (value - this.lo) * this.gain;
  }

  /** Stops at the ends, since deep zoom makes pixels too large for a canvas. @param {number} value */
  within(value) {
    return this.pixel(clamp(value, this.lo, this.hi));
  }

  /** @param {number} pixel */
  value(pixel) {
    return this.lo + (pixel - this.start) / this.gain;
  }
}

/**
 * The scale of a view's horizontal (0) or vertical (1) direction.
 *
 * @param {View} view
 * @param {number} direction
 * @param {number} start
 * @param {number} end
 * @param {number} [lag] The zoom up to which it stays whole.
 */
export function viewScale({ center, zoom }, direction, start, end, lag = 1) {
  const half = 0.5 * Math.min(1, lag / zoom);
  const middle = lag > 1 ? clamp(center[direction], half, 1 - half) : center[direction];
  return new Scale(middle - half, middle + half, start, end);
}

/** The scales along which a panel shows the domain. @param {Panel} panel */
export function domainScales(panel) {
  return [panel.x, panel.y].slice(0, panel.axes.length);
}

/**
 * The part of the domain that a panel shows, by the panel's directions.
 *
 * @param {Panel} panel
 * @returns {Region}
 */
export function visibleRegion(panel) {
  const scales = domainScales(panel);
  return { lo: scales.map(({ lo }) => Math.max(lo, 0)), hi: scales.map(({ hi }) => Math.min(hi, 1)) };
}

/**
 * @param {Panel} panel
 * @param {Spike} spike
 * @returns {Pixel}
 */
export function place({ x, y, axes }, { position, weight }) {
  return [x.pixel(position[axes[0]]), y.pixel(axes.length > 1 ? position[axes[1]] : weight)];
}

/**
 * The point of the domain under a pixel.
 *
 * @param {Panel} panel
 * @param {Pixel} pixel
 * @param {number[]} anchor Gives the coordinate that the panel does not show.
 */
export function pointAt(panel, pixel, anchor) {
  const point = [...anchor];
  for (const [i, scale] of domainScales(panel).entries()) point[panel.axes[i]] = scale.value(pixel[i]);
  return point;
}

/**
 * Where a box of the domain lies in a panel, cut to the panel.
 *
 * @param {Panel} panel
 * @param {Region} region
 * @returns {Rect}
 */
export function regionRect({ rect, x, y, axes: [across, up] }, { lo, hi }) {
  if (up === undefined) return between([x.within(lo[across]), rect.y], [x.within(hi[across]), bottom(rect)]);
  return between([x.within(lo[across]), y.within(lo[up])], [x.within(hi[across]), y.within(hi[up])]);
}

/**
 * @param {Pixel} a
 * @param {Pixel} b
 * @returns {Rect}
 */
export function between(a, b) {
  const [width, height] = [Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1])];
  return { x: Math.min(a[0], b[0]), y: Math.min(a[1], b[1]), width, height };
}

/** @param {Rect} rect */
export const right = (rect) => rect.x + rect.width;

/** @param {Rect} rect */
export const bottom = (rect) => rect.y + rect.height;

/** @param {Rect} rect @returns {Pixel} */
export const middle = (rect) => [rect.x + rect.width / 2, rect.y + rect.height / 2];

/**
 * @param {Rect} rect
 * @param {number} margin
 * @returns {Rect}
 */
export function grow({ x, y, width, height }, margin) {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

/**
 * @param {Rect} rect
 * @param {Pixel} pixel
 */
export function contains(rect, [x, y]) {
  return x >= rect.x && x <= right(rect) && y >= rect.y && y <= bottom(rect);
}

/**
 * The pixel of a rectangle that is nearest to one.
 *
 * @param {Rect} rect
 * @param {Pixel} pixel
 * @returns {Pixel}
 */
export function inside(rect, [x, y]) {
  return [clamp(x, rect.x, right(rect)), clamp(y, rect.y, bottom(rect))];
}

/**
 * The part of a segment that lies in a rectangle, or null.
 *
 * @param {Rect} rect
 * @param {Pixel} from
 * @param {Pixel} to
 * @returns {[Pixel, Pixel] | null}
 */
export function cutSegment(rect, from, to) {
  const limits = [
    [rect.x, right(rect)],
    [rect.y, bottom(rect)],
  ];
  let [enter, leave] = [0, 1];
  for (const [i, [lo, hi]] of limits.entries()) {
    const run = to[i] - from[i];
    if (run === 0) {
      if (from[i] < lo || from[i] > hi) return null;
      continue;
    }
    const [a, b] = [(lo - from[i]) / run, (hi - from[i]) / run];
    enter = Math.max(enter, Math.min(a, b));
    leave = Math.min(leave, Math.max(a, b));
  }
  /** @param {number} t @returns {Pixel} */
  const at = (t) => [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
  return enter <= leave ? [at(enter), at(leave)] : null;
}
