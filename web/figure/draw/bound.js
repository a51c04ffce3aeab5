// The certificate of a 1D scene, under its bound.

/**
 * @import { Field } from "../field.js"
 * @import { Panel, Pixel, Rect } from "../geometry.js"
 * @import { Span } from "./lattice.js"
 * @import { Path } from "./pen.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */
import { max } from "d3-array";
import { superscript } from "../format.js";
import { bottom, clamp, grow, middle, right, Scale } from "../geometry.js";
import { rangeOf } from "../model.js";
import { drawHeightAxis, drawTitle, ticksOf } from "./axes.js";
import { lineSwatch } from "./legend.js";
import { excessEntry } from "./levels.js";
import { TINT } from "./mesh.js";
import { drawTrials } from "./method.js";
import { polygon, through } from "./pen.js";
import { drawLines } from "./series.js";
import { relief } from "./shading.js";
import { fieldPoints, valueAt } from "./signal.js";
import { kindOf } from "./tree.js";

const ONE = { width: 1.2, dash: [6, 3] };

/**
 * The heights on show. They always include 1, and close in on it as the certificate in view does.
 * A bound far above the certificate is cut off, or it would flatten everything else.
 *
 * @param {Float64Array} values η.
 * @param {number} bound The largest in view.
 * @param {boolean} oneSided
 * @returns {[number, number]}
 */
export function heightRange(values, bound, oneSided) {
  const { depth, peak } = relief(values, oneSided);
  const excess = Math.max(0, peak - 1);
  const top = 1 + 1.08 * Math.max(0.2 * depth, excess, Math.min(bound - 1, Math.max(depth, 2 * excess)));
  return [oneSided && depth === 1 ? clamp(rangeOf(values)[0], -0.6 * top, 0) : 1 - depth, top];
}

/**
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Scale} x
 * @param {Span[]} spans
 * @returns {Panel}
 */
export function drawBound(stage, rect, x, spans) {
  const { pen, theme, model, shows } = stage;
  const field = stage.certificate({ rect, x, y: x, axes: [0] });
  const highest = shows("bound") ? (max(spans, ({ bound }) => bound) ?? 0) : 0;
  const [lo, hi] = field ? heightRange(field.values, highest, model.oneSided) : [0, 1.216];
  const y = new Scale(lo, hi, bottom(rect), rect.y);
  const panel = { rect, x, y, axes: [0] };

  // Close to 1, the axis counts the difference from it.
  const exponent = Math.floor(Math.log10(hi - lo));
  const close = exponent < -2;
  const units = close ? { origin: -(10 ** -exponent), length: 10 ** -exponent, label: "" } : undefined;
  drawTitle(
    stage,
    rect,
    `Certificate ${model.height}${close ? ` − 1, in units of 10${superscript(exponent)}` : ""}`,
  );
  drawHeightAxis(
    stage,
    rect,
    y,
    ticksOf(y, () => 26, units),
  );

  const sight = grow(rect, 3);
  const toPixel = (/** @type {number} */ height) => clamp(y.pixel(height), sight.y, bottom(sight));
  pen.clip({ ...rect, y: rect.y - 1, height: rect.height + 2 }, () => {
    drawBars(stage, panel, spans, toPixel);
    const one = y.pixel(1);
    if (field) drawCurve(stage, panel, field);
    pen.path(through(rect.x, one, right(rect), one), { ...ONE, stroke: theme.excess });
    if (!field) return;
    drawTrials(stage, sight, ([at]) => {
      const value = valueAt(field, at);
      return [x.pixel(at), toPixel(model.oneSided ? value : Math.abs(value))];
    });
  });
  return panel;
}

/**
 * Each cell is a bar as high as its bound.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Span[]} spans
 * @param {(height: number) => number} toPixel
 */
function drawBars(stage, panel, spans, toPixel) {
  const { rect, x } = panel;
  const { pen, theme, shows } = stage;
  /** @type {Record<"plain" | "edges" | keyof typeof TINT, number[]>} */
  const boxes = { plain: [], candidate: [], splitting: [], edges: [] };
  /** @type {Pixel[]} */
  const steps = [];
  for (const span of spans) {
    const [left, end, top] = [
      x.within(span.lo),
      x.within(span.hi),
      shows("bound") ? toPixel(span.bound) : rect.y,
    ];
    boxes[kindOf(stage, span)].push(left, top, end, bottom(rect));
    if (end - left >= 4) boxes.edges.push(left, top, left, bottom(rect), end, top, end, bottom(rect));
    steps.push([left, top], [end, top]);
  }
  if (shows("bound")) pen.boxes(boxes.plain, theme.ink, 0.05);
  pen.boxes(boxes.candidate, theme.candidate, TINT.candidate);
  pen.boxes(boxes.splitting, theme.candidate, TINT.splitting);
  if (shows("cells")) pen.boxes(boxes.edges, theme.ink, 0.09);
  if (shows("bound") && steps.length > 0)
    drawLines(stage, panel, [steps], { stroke: theme.ink, width: 1.2, alpha: 0.8 });
}

/**
 * The curve takes the colour of η's sign, which is that of the source it asks for.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Field} field
 */
function drawCurve(stage, panel, field) {
  const { pen, theme, model, shows } = stage;
  const { rect, x, y } = panel;
  const floor = bottom(rect) + 1e4;
  const points = fieldPoints(field, x, (value) =>
    Math.min(floor, y.pixel(model.oneSided ? value : Math.abs(value))),
  );
  if (shows("excess")) {
    const one = y.pixel(1);
    /** @type {Pixel[]} */
    const above = points.map(([across, up]) => [across, Math.min(up, one)]);
    /** @param {Path} path */
    const area = (path) => polygon(path, [[points[0][0], one], ...above, [x.pixel(field.hi[0]), one]]);
    pen.path(area, { fill: theme.excess, alpha: 0.3 });
  }
  /** @type {Pixel[][][]} */
  const bySign = [[], []];
  let stretch = [points[0]];
  bySign[Number(field.values[0] < 0)].push(stretch);
  for (let i = 1; i < points.length; i++) {
    const [before, value] = [field.values[i - 1], field.values[i]];
    if (Number(before < 0) !== Number(value < 0)) {
      /** @type {Pixel} */
      const zero = [
        points[i][0] - ((points[i][0] - points[i - 1][0]) * value) / (value - before),
        y.pixel(0),
      ];
      stretch.push(zero);
      stretch = [zero];
      bySign[Number(value < 0)].push(stretch);
    }
    stretch.push(points[i]);
  }
  drawLines(stage, panel, bySign[1], { stroke: theme.negative, width: 2 });
  drawLines(stage, panel, bySign[0], { stroke: theme.positive, width: 2 });
}

/**
 * @param {Stage} stage
 * @returns {LegendEntry[]}
 */
export function boundEntries(stage) {
  const { model, theme } = stage;
  return [
    {
      label: `${model.height}, by sign`,
      swatch(pen, _theme, rect) {
        const [x, y] = middle(rect);
        pen.path(through(rect.x + 1, y, x, y), { stroke: theme.positive, width: 2 });
        pen.path(through(x + 1, y, right(rect) - 1, y), { stroke: theme.negative, width: 2 });
      },
    },
    {
      label: model.scene.selector === "ideal" ? "Cell’s peak (heuristic)" : "Bound",
      mark: "bound",
      swatch(pen, _theme, rect) {
        const [x, y] = middle(rect);
        const step = through(rect.x + 1, y + 4, x, y + 4, x, y - 4, right(rect) - 1, y - 4);
        pen.path(step, { stroke: theme.ink, width: 1.2 });
      },
    },
    { label: `${model.height} = 1`, swatch: lineSwatch({ ...ONE, stroke: theme.excess }) },
    excessEntry(stage),
  ];
}
