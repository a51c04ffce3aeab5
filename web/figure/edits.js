// What can be dragged, and what gestures do to it.

/**
 * @import { Scene, Spike } from "../solver/types.js"
 * @import { Cargo, Panel, Pixel } from "./geometry.js"
 * @import { Model } from "./model.js"
 * @import { Mark, Options } from "./types.js"
 */
import { least, median, tickStep } from "d3-array";
import { signed, tidy, toStep } from "../ui/format.js";
import { valueAt } from "./field.js";
import { bottom, clamp, domainScales, place, pointAt } from "./geometry.js";
import { heaviest } from "./model.js";
import { ownStep, toOwn } from "./units.js";

/**
 * Things of one kind that have handles.
 *
 * @typedef {object} Group
 * @property {keyof typeof KINDS} kind
 * @property {Spike[]} items
 * @property {boolean} editable
 * @property {string} name Of a handle, before its number.
 * @property {Mark} mark
 * @property {Cargo} cargo The panels that carry this have its handles.
 * @property {number} fewest
 */

const KINDS = /** @type {const} */ ({
  truth: { name: "Spike", mark: "truth", cargo: "sources", fewest: 0 },
  guess: { name: "Guess", mark: "guess", cargo: "sources", fewest: 0 },
  // A cubic through fewer points is not determined.
  points: { name: "Point", mark: "truth", cargo: "points", fewest: 4 },
  starts: { name: "Start", mark: "starts", cargo: "starts", fewest: 1 },
});

/** @type {(kind: Group["kind"], items: Spike[], editable: boolean) => Group} */
const group = (kind, items, editable) => ({ kind, items, editable, ...KINDS[kind] });

/**
 * The guess, the data points or the true sources. Those that come with given data are only scored
 * against, so there is no point in moving them.
 *
 * @param {Model} model
 * @param {Options} options
 */
export function sourcesOf({ guess, points, truth, measured }, { editable }) {
  if (guess) return group("guess", guess, true);
  return points ? group("points", points, editable) : group("truth", truth, editable && !measured);
}

/** @param {Model} model @param {Options} options */
export function startsOf({ starts }, { editable }) {
  return group("starts", editable ? starts : [], editable);
}

/**
 * @param {Model} model
 * @param {Group["kind"]} kind
 * @param {Spike[]} items
 * @returns {Partial<Scene>}
 */
export function patchFor({ newest }, kind, items) {
  if (kind === "starts") return { startPoints: items.map(({ position }) => position) };
  if (kind !== "points") return { spikes: items };
  const { first, step, ...axis } = newest.axes?.[0] ?? {};
  return {
    samples: [items.length],
    axes: [{ ...axis, positions: items.map(({ position }) => position[0]) }],
    measurements: items.map(({ weight }) => weight),
  };
}

/**
 * A handle's accessible name, with as many digits as its finest step changes.
 *
 * @param {Model} model
 * @param {Group} group
 * @param {number} index
 * @param {number} zoom
 */
export function describe({ units }, { kind, name, items }, index, zoom) {
  const { position, weight } = items[index];
  const where = position.map((x, axis) => {
    const text = toStep(toOwn(units[axis], x), ownStep(units[axis], x, 0.001 / zoom));
    return units[axis].name ? `${units[axis].name.replace("axis.", "")} ${text}` : text;
  });
  const size = kind === "starts" ? "" : ` ${kind === "points" ? "value" : "weight"} ${signed(weight, 4)},`;
  return `${name} ${index + 1},${size} at ${where.join(", ")}`;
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
function confineWeight({ oneSided, points, guess }, weight, before) {
  return oneSided && (guess || !points) && before >= 0 ? Math.max(0, weight) : weight;
}

/**
 * A spike dragged to a pixel. In a panel with one axis, height is weight.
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
 * An item with its weight changed by so many round steps, of about a twentieth of the heaviest.
 *
 * @param {Model} model
 * @param {Spike[]} items
 * @param {number} index
 * @param {number} steps
 * @returns {Spike}
 */
export function reweighted(model, items, index, steps) {
  const { position, weight } = items[index];
  const step = tickStep(0, heaviest(items) || 10, 20);
  return { position, weight: confineWeight(model, tidy(weight + steps * step, step * 1e-6), weight) };
}

/**
 * A new item at a position. A point goes level with its neighbour, and a source has a typical
 * weight. A guess has the sign that its certificate asks for, and is light enough to tell nothing.
 *
 * @param {Model} model
 * @param {Group} group
 * @param {number[]} position
 * @returns {Spike}
 */
export function created({ frame, truth, oneSided }, { kind, items }, position) {
  if (kind === "points") {
    const nearest = least(items, (point) => Math.abs(point.position[0] - position[0]));
    return { position: position.slice(0, 1), weight: nearest?.weight ?? 0 };
  }
  const typical = median(truth, ({ weight }) => Math.abs(weight)) || 5;
  if (kind !== "guess") return { position, weight: Number(typical.toPrecision(2)) };
  const whole = { lo: position.map(() => 0), hi: position.map(() => 1) };
  const asked =
    frame && valueAt({ ...whole, size: frame.certificateSize, values: frame.certificate }, position);
  return {
    position,
    weight: (!oneSided && Number(asked) < 0 ? -1 : 1) * Number((typical / 2).toPrecision(1)),
  };
}

/**
 * A new item under a pixel. Where height is weight, it has that of the pixel.
 *
 * @param {Model} model
 * @param {Group} group
 * @param {Panel} panel
 * @param {number[]} anchor
 * @param {Pixel} pixel
 * @returns {Spike}
 */
export function createdAt(model, group, panel, anchor, pixel) {
  const item = created(model, group, rounded(panel, pointAt(panel, pixel, anchor)));
  if (panel.axes.length > 1 || !panel.carries?.includes(group.cargo)) return item;
  const height = tidy(panel.y.value(pixel[1]), 1 / Math.abs(panel.y.gain));
  return {
    ...item,
    weight: group.kind === "points" ? height : confineWeight(model, height, 1) || item.weight,
  };
}

/** A point of the domain, with the digits that a panel can show. @param {Panel} panel @param {number[]} point */
export function rounded(panel, point) {
  return point.map((x, axis) => (panel.axes.includes(axis) ? clamp(tidy(x, 0.5 / panel.x.gain), 0, 1) : x));
}

/**
 * A point in a panel that is far from every item, and near the middle if it can be.
 *
 * @param {Spike[]} items
 * @param {Panel} panel
 * @param {number[]} anchor
 */
export function emptySpot(items, panel, anchor) {
  const { rect, axes } = panel;
  const taken = items.map((spike) => place(panel, spike));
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
  return pointAt(
    panel,
    spots.reduce((best, spot) => (room(spot) > room(best) + 1 ? spot : best)),
    anchor,
  );
}
