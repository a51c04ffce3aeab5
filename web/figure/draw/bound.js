// The certificate along a line, under its bound.

/**
 * @import { Field } from "../field.js"
 * @import { Panel, Pixel, Rect } from "../geometry.js"
 * @import { Span } from "./lattice.js"
 * @import { Path } from "./pen.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */
import { max, range } from "d3-array";
import { superscript } from "../../ui/format.js";
import { valueAt } from "../field.js";
import { bottom, clamp, grow, middle, right, Scale } from "../geometry.js";
import { rangeOf, SPLITTING } from "../model.js";
import { drawHeightAxis, drawTitle, ticksOf } from "./axes.js";
import { lineSwatch } from "./legend.js";
import { excessEntry } from "./levels.js";
import { TINT } from "./mesh.js";
import { drawMethod } from "./method.js";
import { drawPeak } from "./notes.js";
import { polygon, through } from "./pen.js";
import { drawLines, fieldPoints } from "./series.js";
import { relief } from "./shading.js";
import { kindOf } from "./tree.js";

const ONE = { width: 1.2, dash: [6, 3] };
const [POSITIVE, NEGATIVE] = [{ width: 2.2 }, { width: 2.2, dash: [4, 2] }];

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
 * @param {{along: number, at: number}} [cut] The line through a 2D scene that the panel shows.
 * @returns {Panel}
 */
export function drawBound(stage, rect, x, spans, cut) {
  const { pen, penFor, theme, model, shows, say } = stage;
  const line = { rect, x, y: x, axes: [cut?.along ?? 0] };
  const field = cut ? stage.along(line, [cut.at, cut.at]) : stage.certificate(line);
  // The scale allows for a bound that a phase has yet to show, so that the curve stays put.
  const highest = shows("bound") || model.phase ? (max(spans, ({ bound }) => bound) ?? 0) : 0;
  const [lo, hi] = field ? heightRange(field.values, highest, model.oneSided) : [0, 1.216];
  const y = new Scale(lo, hi, bottom(rect), rect.y);
  /** @type {Panel} */
  const panel = { ...line, y, carries: ["cells", "starts"] };

  // Close to 1, the axis counts the difference from it.
  const exponent = Math.floor(Math.log10(hi - lo));
  const close = exponent < -2;
  const units = close ? { origin: -(10 ** -exponent), length: 10 ** -exponent, label: "" } : undefined;
  const title = cut ? (close ? "cutOffset" : "cut") : close ? "offset" : "certificate";
  drawTitle(stage, rect, say(`title.${title}`, `10${superscript(exponent)}`), cut ? 13 : 11);
  drawHeightAxis(stage, rect, y, { marks: ticksOf(y, (label) => (label === "0" ? 26 : 14), units) });

  const sight = grow(rect, 3);
  const toPixel = (/** @type {number} */ height) => clamp(y.pixel(height), sight.y, bottom(sight));
  pen.clip({ ...rect, y: rect.y - 1, height: rect.height + 2 }, () => {
    drawBars(stage, panel, spans, toPixel);
    if (field) drawCurve(stage, panel, field);
    penFor("one").path(through(rect.x, y.pixel(1), right(rect), y.pixel(1)), {
      ...ONE,
      stroke: theme.excess,
    });
  });
  if (cut) return panel;
  drawFeet(stage, panel, spans);
  /** @param {number[]} position @returns {Pixel} */
  const onCurve = (position) => {
    const value = field ? valueAt(field, position) : 0;
    return [x.pixel(position[0]), y.within(model.oneSided ? value : Math.abs(value))];
  };
  drawMethod(stage, rect, onCurve, {
    foot: ([at]) => [x.pixel(at), y.within(0)],
    // A little above the curve, so that both can be seen.
    route({ from, to }) {
      const [start, end] = [from[0], to[0]].map((at) =>
        clamp(at, x.value(rect.x - 4), x.value(right(rect) + 4)),
      );
      const steps = Math.ceil((Math.abs(end - start) * x.gain) / 4) || 1;
      return range(steps + 1).map((i) => {
        const [across, up] = onCurve([start + ((end - start) * i) / steps]);
        return [across, Math.max(rect.y, up - 5)];
      });
    },
  });
  drawPeak(stage, rect, onCurve);
  return panel;
}

/**
 * The vertices along the bottom of a panel, and in the phase of splitting the new ones.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Span[]} spans
 */
function drawFeet({ penFor, theme, model }, { rect, x }, spans) {
  /** @type {(mark: "vertices" | "splitting", at: number, fill: string) => void} */
  const dot = (mark, at, fill) => {
    if (at >= x.lo && at <= x.hi)
      penFor(mark).path((path) => path.circle(x.pixel(at), bottom(rect), 2.6), { fill });
  };
  for (const { lo, hi, flags } of spans) {
    dot("vertices", lo, theme.ink);
    if (hi === 1) dot("vertices", hi, theme.ink);
    if (model.phase !== "split" || !(flags & SPLITTING)) continue;
    const half = (lo + hi) / 2;
    dot("splitting", half, theme.candidate);
    penFor("splitting").boxes([x.within(half), rect.y, x.within(half), bottom(rect)], theme.candidate);
  }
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
  const { penFor, theme, shows } = stage;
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
  penFor("bound").boxes(boxes.plain, theme.ink, 0.05);
  penFor("candidates").boxes(boxes.candidate, theme.candidate, TINT.candidate);
  penFor("splitting").boxes(boxes.splitting, theme.candidate, TINT.splitting);
  penFor("cells").boxes(boxes.edges, theme.ink, 0.09);
  if (steps.length > 0)
    drawLines(penFor("bound"), panel, [steps], { stroke: theme.ink, width: 1.2, alpha: 0.8 });
}

/**
 * The curve is dashed where η is negative, and so asks for a negative source.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Field} field
 */
function drawCurve(stage, panel, field) {
  const { penFor, theme, model, shows } = stage;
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
    penFor("excess").path(area, { fill: theme.excess, alpha: 0.3 });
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
  for (const [sign, style] of [POSITIVE, model.oneSided ? POSITIVE : NEGATIVE].entries())
    drawLines(penFor("certificate"), panel, bySign[sign], { ...style, stroke: theme.certificate });
}

/**
 * @param {Stage} stage
 * @returns {LegendEntry[]}
 */
export function boundEntries(stage) {
  const { model, theme, say } = stage;
  /** @type {LegendEntry[]} */
  const curves = [
    {
      mark: "certificate",
      label: say("certificate"),
      swatch: lineSwatch({ ...POSITIVE, stroke: theme.certificate }),
    },
    {
      mark: "certificate",
      label: say("certificate.negative"),
      swatch: lineSwatch({ ...NEGATIVE, stroke: theme.certificate }),
    },
  ];
  return [
    ...curves.slice(0, model.oneSided ? 1 : 2),
    {
      mark: "bound",
      label: say(model.scene.selector === "ideal" ? "bound.heuristic" : "bound"),
      swatch(pen, _theme, rect) {
        const [x, y] = middle(rect);
        const step = through(rect.x + 1, y + 4, x, y + 4, x, y - 4, right(rect) - 1, y - 4);
        pen.path(step, { stroke: theme.ink, width: 1.2 });
      },
    },
    { mark: "one", label: say("one"), swatch: lineSwatch({ ...ONE, stroke: theme.excess }) },
    excessEntry(stage),
  ];
}
