// Samples along one axis, in any order and of any number.

/**
 * @import { Panel, Pixel, Scale } from "../geometry.js"
 * @import { Path, Style } from "./pen.js"
 * @import { Stage } from "./stage.js"
 */
import { bisector } from "d3-array";
import { bottom, cutSegment, grow } from "../geometry.js";
import { polyline } from "./pen.js";

/** @type {WeakMap<Float64Array, Uint32Array>} */
const orders = new WeakMap();

/**
 * The indices of the samples on a scale and of one beyond each end, from left to right.
 *
 * @param {Float64Array} positions
 * @param {Scale} x
 */
export function samplesInView(positions, x) {
  let order = orders.get(positions);
  if (!order) {
    order = new Uint32Array(positions.length).map((_, i) => i);
    if (positions.every((at, i) => i === 0 || at <= positions[i - 1])) order.reverse();
    else if (positions.some((at, i) => at < positions[i - 1]))
      order.sort((a, b) => positions[a] - positions[b]);
    orders.set(positions, order);
  }
  const { left, right } = bisector((/** @type {number} */ i) => positions[i]);
  return order.subarray(Math.max(0, left(order, x.lo) - 1), right(order, x.hi) + 1);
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
 * Joins the points of each stretch. The outer ones may lie billions of pixels away.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Pixel[][]} stretches
 * @param {Style} style
 */
export function drawLines({ pen }, { rect }, stretches, style) {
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
  pen.path(trace, style);
}

/**
 * Samples as dots or, where those would touch, as a thin line.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Float64Array} positions
 * @param {Float64Array} values
 * @param {boolean} [stems] Whether to join each dot to zero.
 */
export function drawSeries(stage, panel, positions, values, stems = false) {
  const { pen, theme } = stage;
  const stretches = traceSeries(panel, positions, values);
  const points = stretches.flat();
  const spacing = panel.rect.width / samplesInView(positions, panel.x).length;
  if (spacing < 2.5) return drawLines(stage, panel, stretches, { stroke: theme.muted, width: 1 });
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
