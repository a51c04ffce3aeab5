// What gestures do to the spikes, or to a spline's points.

/**
 * @import { Scene, Spike } from "../solver/types.js"
 * @import { Panel, Pixel } from "./geometry.js"
 * @import { Model } from "./model.js"
 */
import { least, median, tickStep } from "d3-array";
import { signed, tidy, toStep } from "./format.js";
import { bottom, clamp, domainScales, place, pointAt } from "./geometry.js";
import { heaviest } from "./model.js";

/**
 * @param {Model} model
 * @param {Spike[]} handles
 * @returns {Partial<Scene>}
 */
export function patchFor({ spline, newest }, handles) {
  if (!spline) return { spikes: handles };
  const { first, step, ...axis } = newest.axes?.[0] ?? {};
  return {
    samples: [handles.length],
    axes: [{ ...axis, positions: handles.map(({ position }) => position[0]) }],
    measurements: handles.map(({ weight }) => weight),
  };
}

/** @param {Model} model */
export const nounOf = (model) => (model.spline ? "Point" : "Spike");

/**
 * A handle's accessible name, with as many digits as its finest step changes.
 *
 * @param {Model} model
 * @param {number} index
 * @param {number} zoom
 */
export function describe(model, index, zoom) {
  const { position, weight } = model.handles[index];
  const where = model.units.map(({ origin, length }, axis) =>
    toStep(origin + length * position[axis], Math.abs(length) / (1000 * zoom)),
  );
  const what = model.spline ? "value" : "weight";
  return `${nounOf(model)} ${index + 1}, ${what} ${signed(weight, 4)}, at ${where.join(", ")}`;
}

/**
 * Keeps a coordinate in the domain or, if it lay outside already, no further out.
 *
 * @param {number} value
 * @param {number} before
 */
function confine(value, before) {
  return clamp(value, Math.min(0, before), Math.max(1, before));
}

/**
 * A weight does not cross zero where only positive sources can be recovered.
 *
 * @param {Model} model
 * @param {number} weight
 * @param {number} before
 */
function confineWeight({ oneSided }, weight, before) {
  return oneSided && before >= 0 ? Math.max(0, weight) : weight;
}

/**
 * A spike dragged to a pixel. In 1D, height is weight.
 *
 * @param {Model} model
 * @param {Panel} panel
 * @param {Spike} spike
 * @param {Pixel} pixel
 * @returns {Spike}
 */
export function dragged(model, panel, spike, pixel) {
  const from = place(panel, spike);
  const moved = (/** @type {number} */ i) => Math.abs(pixel[i] - from[i]) > 0.01;
  const position = [...spike.position];
  for (const [i, scale] of domainScales(panel).entries()) {
    if (!moved(i)) continue;
    const axis = panel.axes[i];
    const value = tidy(clamp(scale.value(pixel[i]), -1, 2), 0.5 / Math.abs(scale.gain));
    position[axis] = confine(value, spike.position[axis]);
  }
  if (panel.axes.length > 1 || !moved(1)) return { position, weight: spike.weight };
  const height = panel.y.value(clamp(pixel[1], panel.rect.y, bottom(panel.rect)));
  return { position, weight: confineWeight(model, tidy(height, 1 / Math.abs(panel.y.gain)), spike.weight) };
}

/**
 * @param {Spike} spike
 * @param {number} axis
 * @param {number} step
 * @returns {Spike}
 */
export function shifted({ position, weight }, axis, step) {
  const value = confine(Number((position[axis] + step).toPrecision(15)), position[axis]);
  return { position: position.with(axis, value), weight };
}

/**
 * A spike with its weight changed by so many round steps, of about a twentieth of the heaviest.
 *
 * @param {Model} model
 * @param {Spike} spike
 * @param {number} steps
 * @returns {Spike}
 */
export function reweighted(model, { position, weight }, steps) {
  const step = tickStep(0, heaviest(model.handles) || 10, 20);
  return { position, weight: confineWeight(model, tidy(weight + steps * step, step * 1e-6), weight) };
}

/**
 * A new spike under a pixel, with the weight that the pixel's height means or else a typical one.
 *
 * @param {Model} model
 * @param {Panel} panel
 * @param {number[]} anchor
 * @param {Pixel} pixel
 * @param {boolean} byHeight
 * @returns {Spike}
 */
export function created(model, panel, anchor, pixel, byHeight) {
  const typical = Number((median(model.handles, ({ weight }) => Math.abs(weight)) || 5).toPrecision(2));
  const position = pointAt(panel, pixel, anchor).map((value, axis) =>
    panel.axes.includes(axis) ? clamp(tidy(value, 0.5 / panel.x.gain), 0, 1) : value,
  );
  if (model.spline && !byHeight) {
    const nearest = least(model.handles, (point) => Math.abs(point.position[0] - position[0]));
    return { position, weight: nearest?.weight ?? 0 };
  }
  if (!byHeight || panel.axes.length > 1) return { position, weight: typical };
  const height = tidy(panel.y.value(pixel[1]), 1 / Math.abs(panel.y.gain));
  return { position, weight: model.spline ? height : confineWeight(model, height, 1) || typical };
}

/**
 * A pixel of a panel that is far from every handle, and near the middle if it can be.
 *
 * @param {Model} model
 * @param {Panel} panel
 * @returns {Pixel}
 */
export function emptySpot({ handles }, panel) {
  const { rect, axes } = panel;
  const taken = handles.map((spike) => place(panel, spike));
  const shares = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
  const spots = shares.flatMap((down) =>
    shares.map(
      (across) => /** @type {Pixel} */ ([rect.x + across * rect.width, rect.y + down * rect.height]),
    ),
  );
  /** @param {Pixel} spot */
  const room = ([x, y]) =>
    taken.reduce(
      (gap, at) => Math.min(gap, Math.hypot(at[0] - x, axes.length > 1 ? at[1] - y : 0)),
      rect.width / 4,
    );
  return spots.reduce((best, spot) => (room(spot) > room(best) + 1 ? spot : best));
}
