// Titles, ticks and the scale bar.

/**
 * @import { Panel, Rect } from "../geometry.js"
 * @import { Units } from "../model.js"
 * @import { Stage } from "./stage.js"
 */
import { tickStep, ticks } from "d3-array";
import { short, toStep } from "../format.js";
import { bottom, clamp, middle, right, Scale } from "../geometry.js";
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
export function ticksOf({ lo, hi, start, end }, room, { origin, length } = PLAIN) {
  const own = new Scale(origin + length * lo, origin + length * hi, start, end);
  for (
    let count = clamp(Math.floor(Math.abs(end - start) / room("0")), 1, Math.abs(end - start) > 650 ? 8 : 5);
    ;
    count--
  ) {
    const step = Math.abs(tickStep(own.lo, own.hi, count));
    const found = ticks(own.lo, own.hi, count).map((at) => ({
      pixel: own.pixel(at),
      label: toStep(at, step),
    }));
    if (count === 1 || found.every(({ label }) => room(label) <= step * Math.abs(own.gain))) return found;
  }
}

/**
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {string} title
 */
export function drawTitle({ pen, theme }, rect, title, rise = 11) {
  pen.text(title, rect.x, rect.y - rise, { fill: theme.ink, size: 12, bold: true });
}

/**
 * @param {Stage} stage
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
    pen.text(mark.label, clamp(mark.pixel, half, width - half), y + 13, {
      fill: theme.muted,
      anchor: "middle",
    });
  }
  if (label) pen.text(fit(label), middle(rect)[0], y + 28, { fill: theme.muted, anchor: "middle" });
}

/**
 * @param {Stage} stage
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
    pen.text(fit(label), rect.x - 37, middle(rect)[1], {
      fill: theme.muted,
      anchor: "middle",
      upright: true,
    });
}

/** A file's column name can be of any length. @param {string} label */
function fit(label) {
  return label.length > 40 ? `${label.slice(0, 39)}…` : label;
}

/** The name of an axis, where it needs one. @param {Stage} stage @param {number} axis */
export function axisName({ model }, axis) {
  return model.units[axis].label || (model.dimension === 3 ? "xyz"[axis] : "");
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
  const marks = ticksOf(y, room, model.units[axes[1]]);
  const upright = marks.some(({ label }) => pen.measure(label) > 23);
  drawLeftTicks(stage, rect, marks, { label: axisName(stage, axes[1]), upright });
}

/**
 * The magnification and a bar of round length, at the right end of a panel.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {number} y
 */
export function drawScaleBar({ pen, theme, model, view }, { rect, x, axes }, y) {
  if (view.zoom === 1) return;
  const gain = x.gain / Math.abs(model.units[axes[0]].length);
  const length = tickStep(0, Math.min(60, rect.width / 7) / gain, 1);
  const end = right(rect) - 14;
  const start = end - length * gain;
  const [, unit] = model.units[axes[0]].label.match(/\((.{1,8})\)$/) ?? [];
  const label = unit ? `${short(length)} ${unit}` : short(length);
  const zoom = rect.width > 400 ? `zoom ${short(view.zoom, 2)}` : "";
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

/** The name of an axis of Fourier coefficients. */
export const SPECTRUM = "← sines   frequency   cosines →";

/** Whole frequencies, without the sign that only tells sines from cosines. @param {Scale} scale */
export function frequencyTicks(scale) {
  return ticksOf(scale, () => 40)
    .filter(({ label }) => !label.includes("."))
    .map(({ pixel, label }) => ({ pixel, label: label.replace("−", "") }));
}

/**
 * The frame of a 1D panel: ticks on the left with faint rules across, and a darker one at zero.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Scale} scale
 * @param {Tick[]} [marks]
 */
export function drawHeightAxis(stage, rect, scale, marks = ticksOf(scale, () => 26)) {
  const { pen, theme } = stage;
  drawLeftTicks(stage, rect, marks);
  for (const { pixel, label } of marks) {
    pen.boxes(
      [rect.x, pixel, right(rect), pixel],
      label === "0" ? theme.muted : theme.line,
      label === "0" ? 0.7 : 0.5,
    );
  }
  pen.boxes([rect.x, rect.y, rect.x, bottom(rect)], theme.muted, 0.7);
}
