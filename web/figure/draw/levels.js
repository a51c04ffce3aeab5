// The level lines of the certificate, and the region where it passes 1.

/**
 * @import { Field } from "../field.js"
 * @import { Panel } from "../geometry.js"
 * @import { Path } from "./pen.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */
import { contours } from "d3-contour";
import { nearOne } from "../format.js";
import { grow } from "../geometry.js";
import { rangeOf } from "../model.js";
import { lineSwatch } from "./legend.js";
import { boxOf, outlineOf } from "./pen.js";
import { levelsFor, ROUNDING } from "./shading.js";

/** Dotted for the lower level and dashed for the higher, as in the paper.  */
const LINES = [
  { width: 1.5, dash: [0.1, 3.6] },
  { width: 1.2, dash: [5, 3.5] },
];
const EXCESS_ALPHA = 0.26;

/** @type {WeakMap<Float64Array, number[][][][]>} */
const traced = new WeakMap();

/**
 * The rings around the heights above each level, in steps of the field's grid.
 *
 * @param {Field} field
 * @param {number[]} levels
 * @param {boolean} oneSided
 */
function ringsOf({ size, values }, levels, oneSided) {
  let rings = traced.get(values);
  if (!rings) {
    const tracer = contours().size([size[0], size[1]]);
    const heights = values.slice();
    if (!oneSided) for (let i = 0; i < heights.length; i++) heights[i] = Math.abs(heights[i]);
    const [, peak] = rangeOf(heights);
    const list = /** @type {number[]} */ (/** @type {unknown} */ (heights));
    rings = levels.map((level) => (peak < level ? [] : tracer.contour(list, level).coordinates.flat()));
    traced.set(values, rings);
  }
  return rings;
}

/**
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Field} field
 * @param {number} depth
 */
export function drawLevels({ pen, theme, model, shows }, { x, y }, field, depth) {
  if (!shows("excess") && !shows("levels")) return;
  const rings = ringsOf(field, [...levelsFor(depth), 1 + ROUNDING], model.oneSided);
  const [left, low] = [x.pixel(field.lo[0]), y.pixel(field.lo[1])];
  const dx = (x.pixel(field.hi[0]) - left) / (field.size[0] - 1);
  const dy = (y.pixel(field.hi[1]) - low) / (field.size[1] - 1);
  /** @param {number} level */
  const trace = (level) => (/** @type {Path} */ path) => {
    for (const ring of rings[level]) {
      ring.forEach(([i, j], k) => {
        // The tracer puts sample i at i + ½.
        if (k === 0) path.moveTo(left + (i - 0.5) * dx, low + (j - 0.5) * dy);
        else path.lineTo(left + (i - 0.5) * dx, low + (j - 0.5) * dy);
      });
    }
  };
  // Around many small sources, lines of full weight would run together.
  const weight = rings[1].length > 24 ? 0.6 : 1;
  if (shows("levels")) {
    for (const [level, { width, dash }] of LINES.entries()) {
      pen.path(trace(level), { dash, width: width * weight, stroke: theme.excess });
    }
  }
  if (shows("excess")) {
    pen.path(trace(2), { fill: theme.excess, alpha: EXCESS_ALPHA });
    pen.path(trace(2), { stroke: theme.excess, width: 1.6 * weight });
  }
}

/**
 * @param {Stage} stage
 * @returns {LegendEntry}
 */
export function excessEntry({ model }) {
  return {
    label: `${model.height} > 1`,
    mark: "excess",
    swatch(pen, theme, rect) {
      pen.boxes(boxOf(grow(rect, -2)), theme.excess, EXCESS_ALPHA + 0.1);
      pen.boxes(outlineOf(grow(rect, -2)), theme.excess);
    },
  };
}

/**
 * @param {Stage} stage
 * @param {number} depth
 * @returns {LegendEntry[]}
 */
export function levelEntries({ model, theme }, depth) {
  return levelsFor(depth)
    .map((level, i) => ({
      label: `${model.height} = ${nearOne(level)}`,
      mark: /** @type {const} */ ("levels"),
      swatch: lineSwatch({ ...LINES[i], stroke: theme.excess }),
    }))
    .reverse();
}
