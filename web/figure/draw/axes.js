// Titles, ticks and the scale bar.

/**
 * @import { Panel, Rect } from "../geometry.js"
 * @import { Units } from "../units.js"
 * @import { Paper, Stage } from "./stage.js"
 */
import { tickStep, ticks } from "d3-array";
import { scaleLog } from "d3-scale";
import { short, toStep } from "../../ui/format.js";
import { bottom, clamp, middle, right, Scale } from "../geometry.js";
import { fromOwn, toOwn } from "../units.js";
import { through } from "./pen.js";

/** @typedef {{pixel: number, label: string}} Tick */

/** @type {Units} */
const PLAIN = { origin: 0, length: 1, label: "" };

/**
 * Round values along a scale, as many as leave room for their labels.
 *
 * @param {Scale} scale
 * @param {(label: string) => number} room The pixels that a label needs.
 * @param {Units} [units]
 * @returns {Tick[]}
 */
export function ticksOf(scale, room, units = PLAIN) {
  const { lo, hi, start, end } = scale;
  const own = new Scale(toOwn(units, lo), toOwn(units, hi), start, end);
  /** @param {number} at */
  const pixel = (at) => (units.ratio ? scale.pixel(fromOwn(units, at)) : own.pixel(at));
  if (units.ratio && own.hi > 4 * own.lo) {
    const all = scaleLog().domain([own.lo, own.hi]).ticks();
    const roomy = (Math.abs(end - start) * Math.log(2)) / Math.log(own.hi / own.lo) > 18;
    const round = all.filter((at) => (roomy ? /^[125]e/ : /^1e/).test(at.toExponential(0)));
    return round.map((at) => ({ pixel: pixel(at), label: short(at) }));
  }
  for (
    let count = clamp(Math.floor(Math.abs(end - start) / room("0")), 1, Math.abs(end - start) > 650 ? 8 : 5);
    ;
    count--
  ) {
    const step = Math.abs(tickStep(own.lo, own.hi, count));
    const found = ticks(own.lo, own.hi, count).map((at) => ({
      pixel: pixel(at),
      label: toStep(at, step),
    }));
    if (count === 1 || found.every(({ label }) => room(label) <= step * Math.abs(own.gain))) return found;
  }
}

/**
 * @param {Paper} paper
 * @param {Rect} rect
 * @param {string} title
 * @returns {number} Its width.
 */
export function drawTitle({ pen, theme }, rect, title, rise = 11) {
  const measure = (/** @type {string} */ text) => pen.measure(text, 12, true);
  const text = fit(title, rect.width + 8, measure);
  pen.text(text, rect.x, rect.y - rise, { fill: theme.ink, size: 12, bold: true });
  return measure(text);
}

/**
 * @param {Paper} paper
 * @param {Rect} rect
 * @param {Tick[]} marks
 * @param {string} [label]
 */
export function drawBottomTicks({ pen, theme, width }, rect, marks, label) {
  const y = bottom(rect);
  pen.boxes([rect.x, y, right(rect), y], theme.muted, 0.7);
  pen.boxes(
    marks.flatMap(({ pixel }) => [pixel, y, pixel, y + 4]),
    theme.muted,
  );
  for (const mark of marks) {
    const half = pen.measure(mark.label) / 2;
    pen.text(
      mark.label,
      clamp(mark.pixel, Math.max(half, rect.x - 10 + half), Math.min(width, right(rect) + 10) - half),
      y + 13,
      {
        fill: theme.muted,
        anchor: "middle",
      },
    );
  }
  if (label)
    pen.text(fit(label, rect.width + 16, pen.measure), middle(rect)[0], y + 28, {
      fill: theme.muted,
      anchor: "middle",
    });
}

/**
 * @param {Paper} paper
 * @param {Rect} rect
 * @param {Tick[]} marks
 * @param {{label?: string, upright?: boolean}} [options]
 */
export function drawLeftTicks({ pen, theme }, rect, marks, { label, upright } = {}) {
  pen.boxes(
    marks.flatMap(({ pixel }) => [rect.x - 4, pixel, rect.x, pixel]),
    theme.muted,
  );
  for (const { pixel, label } of marks) {
    if (upright) {
      const half = pen.measure(label) / 2 - 4;
      const y = clamp(pixel, rect.y + half, bottom(rect) - half);
      pen.text(label, rect.x - 12, y, { fill: theme.muted, anchor: "middle", upright });
    } else {
      pen.text(label, rect.x - 7, pixel, { fill: theme.muted, anchor: "end" });
    }
  }
  if (label)
    pen.text(fit(label, rect.height + 24, pen.measure), Math.max(6, rect.x - 40), middle(rect)[1], {
      fill: theme.muted,
      anchor: "middle",
      upright: true,
    });
}

/**
 * Shortens a text that is too wide. A file's column name or a lesson's label can be of any length.
 *
 * @param {string} text
 * @param {number} room
 * @param {(text: string) => number} measure
 */
function fit(text, room, measure) {
  const width = measure(text);
  return width <= room
    ? text
    : `${text.slice(0, Math.max(0, Math.floor((text.length * room) / width) - 2))}…`;
}

/** The name of an axis, where it needs one. @param {Stage} stage @param {number} axis */
export function axisName({ model, say }, axis) {
  const { label, name } = model.units[axis];
  if (name) return say(name);
  return label || (model.dimension === 3 ? "xyz"[axis] : model.lifted ? say("axis.position") : "");
}

/**
 * Ticks in the file's units below a panel and, if it shows two axes, to its left.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 */
export function drawDomainAxes(stage, { rect, x, y, axes }, withLeft = axes.length > 1) {
  const { pen, model } = stage;
  const room = (/** @type {string} */ label) => Math.max(48, pen.measure(label) + 24);
  drawBottomTicks(stage, rect, ticksOf(x, room, model.units[axes[0]]), axisName(stage, axes[0]));
  if (!withLeft) return;
  const own = model.units[axes[1]];
  const marks = ticksOf(y, own.ratio ? (label) => (pen.measure(label) > 32 ? room(label) : 24) : room, own);
  const upright = marks.some(({ label }) => pen.measure(label) > (own.ratio ? 32 : 23));
  drawLeftTicks(stage, rect, marks, { label: axisName(stage, axes[1]), upright });
}

/**
 * The magnification and a bar of round length, at the right end of a panel.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {number} y
 */
export function drawScaleBar({ pen, theme, model, view, say }, { rect, x, axes }, y) {
  if (view.zoom === 1 || rect.width < (axes.length > 1 ? 150 : 290)) return;
  const gain = x.gain / Math.abs(model.units[axes[0]].length);
  const length = tickStep(0, Math.min(60, rect.width / 7) / gain, 1);
  const end = right(rect) - 14;
  const start = end - length * gain;
  const [, unit] = model.units[axes[0]].label.match(/\((.{1,8})\)$/) ?? [];
  const label = unit ? `${short(length)} ${unit}` : short(length);
  const zoom = rect.width > 440 ? say("axis.zoom", short(view.zoom, 2)) : "";
  const labelStart = start - 7 - pen.measure(label);
  const first = zoom ? labelStart - 14 - pen.measure(zoom) : labelStart;
  pen.path(through(first, y, end, y), { stroke: theme.surface, width: 20, alpha: 0.88 });
  pen.path(through(start, y - 3, start, y + 3, start, y, end, y, end, y - 3, end, y + 3), {
    stroke: theme.ink,
    width: 1.4,
  });
  pen.text(label, labelStart, y, { fill: theme.ink });
  if (zoom) pen.text(zoom, first, y, { fill: theme.muted });
}

/** Whole frequencies, without the sign that only tells sines from cosines. @param {Scale} scale */
export function frequencyTicks(scale) {
  return ticksOf(scale, () => 40)
    .filter(({ label }) => !label.includes("."))
    .map(({ pixel, label }) => ({ pixel, label: label.replace("−", "") }));
}

/**
 * The frame of a 1D panel: ticks on the left with faint rules across, and a darker one at zero.
 *
 * @param {Paper} paper
 * @param {Rect} rect
 * @param {Scale} scale
 * @param {{marks?: Tick[], label?: string}} [options]
 */
export function drawHeightAxis(
  paper,
  rect,
  scale,
  { marks = heightTicks(paper, scale, rect.x - 7), label } = {},
) {
  const { pen, theme } = paper;
  const widest = Math.max(0, ...marks.map(({ label }) => pen.measure(label)));
  drawLeftTicks(paper, rect, marks, {
    label: widest < rect.x - 19 ? label : "",
    upright: widest > rect.x - 7,
  });
  for (const { pixel, label } of marks) {
    pen.boxes(
      [rect.x, pixel, right(rect), pixel],
      label === "0" ? theme.muted : theme.line,
      label === "0" ? 0.7 : 0.5,
    );
  }
  pen.boxes([rect.x, rect.y, rect.x, bottom(rect)], theme.muted, 0.7);
}

/**
 * Ticks up a panel. Labels too wide for their margin will stand upright, and need more room.
 *
 * @param {Paper} paper
 * @param {Scale} scale
 * @param {number} margin
 */
function heightTicks({ pen }, scale, margin) {
  /** @param {number} apart */
  const spaced = (apart) =>
    ticksOf(scale, (label) =>
      pen.measure(label) > margin ? pen.measure(label) + 10 : label === "0" ? apart : 13,
    );
  const roomy = spaced(26);
  // One tick alone gives no scale.
  return roomy.length > 1 ? roomy : spaced(13);
}

/**
 * A second scale, on the right of a panel.
 *
 * @param {Paper} paper
 * @param {Rect} rect
 * @param {Scale} scale
 * @param {string} name
 */
export function drawRightTicks(paper, rect, scale, name) {
  const { pen, theme, width } = paper;
  const x = right(rect);
  const marks = heightTicks(paper, scale, width - x - 7);
  const widest = Math.max(0, ...marks.map(({ label }) => pen.measure(label)));
  const upright = widest > width - x - 7;
  const style = { fill: theme.muted, anchor: /** @type {const} */ ("middle"), upright: true };
  pen.boxes(
    [x, rect.y, x, bottom(rect), ...marks.flatMap(({ pixel }) => [x, pixel, x + 4, pixel])],
    theme.muted,
    0.7,
  );
  for (const { pixel, label } of marks)
    pen.text(label, x + (upright ? 12 : 7), pixel, upright ? style : { fill: theme.muted });
  if (upright || widest < width - x - 19)
    pen.text(fit(name, rect.height, pen.measure), width - 6, middle(rect)[1], style);
}
