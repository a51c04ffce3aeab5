// Samples along one axis, in any order and of any number.

/**
 * @import { Field } from "../field.js"
 * @import { Panel, Pixel, Scale } from "../geometry.js"
 * @import { Memo } from "../memo.js"
 * @import { Theme } from "../theme.js"
 * @import { Path, Pen, Style } from "./pen.js"
 */
import { bisector } from "d3-array";
import { bottom, clamp, cutSegment, grow } from "../geometry.js";
import { memo } from "../memo.js";
import { polyline } from "./pen.js";

/** @type {Memo<Uint32Array>} */
const orders = memo();

/**
 * The indices of the samples on a scale and of one beyond each end, from left to right.
 *
 * @param {Float64Array} positions
 * @param {Scale} x
 */
function samplesInView(positions, x) {
  const order = orders(positions, "", () => {
    const indices = new Uint32Array(positions.length);
    let sorted = true;
    for (let i = 1; i < indices.length; i++) {
      indices[i] = i;
      sorted &&= positions[i] >= positions[i - 1];
    }
    return sorted ? indices : indices.sort((a, b) => positions[a] - positions[b]);
  });
  const { left, right } = bisector((/** @type {number} */ i) => positions[i]);
  return order.subarray(Math.max(0, left(order, x.lo) - 1), right(order, x.hi) + 1);
}

/**
 * The least and the greatest value on a scale or next to it; zeros if there is none.
 *
 * @param {Float64Array} positions
 * @param {Float64Array} values
 * @param {Scale} x
 */
export function rangeInView(positions, values, x) {
  let [lo, hi] = [Infinity, -Infinity];
  for (const m of samplesInView(positions, x)) {
    if (values[m] < lo) lo = values[m];
    if (values[m] > hi) hi = values[m];
  }
  return lo <= hi ? [lo, hi] : [0, 0];
}

/**
 * @param {Field} field
 * @param {Scale} x
 * @param {(value: number) => number} toPixel
 * @returns {Pixel[]}
 */
export function fieldPoints({ lo, hi, values }, x, toPixel) {
  const [start, end] = [x.pixel(lo[0]), x.pixel(hi[0])];
  return Array.from(values, (value, i) => [
    start + ((end - start) * i) / (values.length - 1),
    toPixel(value),
  ]);
}

/**
 * The stretches of a series between its missing samples. Where a column of pixels holds several
 * samples, the lowest and the highest stand for them, so that no peak is lost.
 *
 * @param {Pick<Panel, "x" | "y">} panel
 * @param {Float64Array} positions
 * @param {Float64Array} values
 * @returns {Pixel[][]}
 */
export function traceSeries({ x, y }, positions, values) {
  const order = samplesInView(positions, x);
  /** @type {Pixel[][]} */
  const stretches = [[]];
  for (let k = 0; k < order.length; ) {
    const column = Math.floor(x.pixel(positions[order[k]]));
    const end = x.value(column + 1);
    let [low, high] = [-1, -1];
    do {
      const m = order[k++];
      if (Number.isNaN(values[m])) continue;
      if (low < 0 || values[m] < values[low]) low = m;
      if (high < 0 || values[m] > values[high]) high = m;
    } while (k < order.length && positions[order[k]] < end);
    if (low < 0) {
      stretches.push([]);
      continue;
    }
    const extremes = low === high ? [low] : positions[low] < positions[high] ? [low, high] : [high, low];
    for (const m of extremes) stretches.at(-1)?.push([x.pixel(positions[m]), y.pixel(values[m])]);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}

/**
 * Lines as one upright bar per column of pixels, and the distance that they travel up and down.
 *
 * @param {Pixel[][]} stretches
 * @param {Panel["rect"]} rect
 */
function asBars(stretches, rect) {
  /** @type {number[]} */
  const bars = [];
  let travel = 0;
  for (const points of stretches) {
    for (let i = 1; i < points.length; i++) {
      const x = Math.round(points[i][0]);
      const from = clamp(points[i - 1][1], rect.y, bottom(rect));
      const to = clamp(points[i][1], rect.y, bottom(rect));
      if (bars.at(-4) !== x) bars.push(x, from, x + 1, from);
      const at = bars.length - 4;
      bars[at + 1] = Math.min(bars[at + 1], from, to);
      bars[at + 3] = Math.max(bars[at + 3], from, to);
      travel += Math.abs(to - from);
    }
  }
  return { bars, travel };
}

/**
 * Joins the points of each stretch. The outer ones may lie billions of pixels away.
 *
 * @param {Pen} pen
 * @param {Panel} panel
 * @param {Pixel[][]} stretches
 * @param {Style} style
 */
export function drawLines(pen, { rect }, stretches, style) {
  // A wide stroke that swings up and down at every pixel is a blot, and very slow to rasterise.
  const { bars, travel } = asBars(stretches, rect);
  const busy = travel > 7 * rect.width;
  if (busy && style.stroke && bars.length / 4 > 0.7 * rect.width) return pen.boxes(bars, style.stroke, 0.8);
  const reach = { ...grow(rect, 1e4), x: rect.x - 2, width: rect.width + 4 };
  /** @param {Path} path */
  const trace = (path) => {
    for (const points of stretches) {
      const [first, last] = [points[0], points[points.length - 1]];
      const head = cutSegment(reach, first, points[1] ?? first);
      const tail = cutSegment(reach, points.at(-2) ?? last, last);
      polyline(path, [head?.[0] ?? first, ...points.slice(1, -1), tail?.[1] ?? last]);
    }
  };
  pen.path(trace, busy ? { ...style, width: Math.min(1, pen.hair) } : style);
}

/**
 * Samples as dots or, where those would touch, as a thin line.
 *
 * @param {Pen} pen
 * @param {Theme} theme
 * @param {Panel} panel
 * @param {Float64Array} positions
 * @param {Float64Array} values
 * @param {boolean} [stems] Whether to join each dot to zero.
 */
export function drawSeries(pen, theme, panel, positions, values, stems = false) {
  const stretches = traceSeries(panel, positions, values);
  const points = stretches.flat();
  const spacing = panel.rect.width / samplesInView(positions, panel.x).length;
  if (spacing < 2.5) return drawLines(pen, panel, stretches, { stroke: theme.muted, width: 1 });
  const zero = Math.min(panel.y.pixel(0), bottom(panel.rect));
  if (stems)
    pen.boxes(
      points.flatMap(([x, y]) => [x, zero, x, y]),
      theme.muted,
      0.6,
    );
  for (const at of points)
    pen.path((path) => path.circle(...at, Math.min(3, 1 + spacing / 8)), { fill: theme.muted });
}
