/**
 * @import { FullScene, Scene, Setup, Spike } from "../solver/types.js"
 * @import { Memo } from "./memo.js"
 * @import { Content, Drawable, Found, Phase, Region, View } from "./types.js"
 * @import { Units } from "./units.js"
 */
import { leastIndex } from "d3-array";
import { clamp } from "./geometry.js";
import { memo } from "./memo.js";
import { fromOwn, unitsOf } from "./units.js";

/** Bits of `Frame.flags`. */
export const CANDIDATE = 1;
export const SPLITTING = 2;

/** @typedef {"measurements" | "fit" | "residual" | "background"} DataLayer */

/** @typedef {Spike & {foot?: number}} Source A file's peak stands on its background, its `foot`. */

/**
 * A figure's content, in the terms that drawing needs.
 *
 * @typedef {object} Model
 * @property {Setup} setup
 * @property {FullScene} scene The one that was solved.
 * @property {Scene} newest The one that is edited.
 * @property {Drawable | null} frame Null before iteration 0.
 * @property {Phase | null} phase
 * @property {number} dimension A source's number of coordinates.
 * @property {boolean} lifted Whether the last of them is a width, slope or depth, which the samples lack.
 * @property {"spline" | "neuron" | null} curve What is fitted through the data, if they are points.
 * @property {boolean} fourier
 * @property {boolean} measured Whether the data are given, and not simulated from the true sources.
 * @property {boolean} oneSided Whether the constraint is η ≤ 1, and not |η| ≤ 1.
 * @property {string} height "η" or "|η|", accordingly.
 * @property {Units[]} units
 * @property {boolean} image Whether it is a picture in units of its own, whose rows run downwards.
 * @property {Spike[]} truth
 * @property {Spike[] | null} points Data that can be dragged, with their values as weights.
 * @property {Spike[] | null} guess
 * @property {Spike[]} starts Where Frank-Wolfe's searches begin.
 * @property {Source[]} recovered The one answer.
 * @property {Spike[] | null} atoms The solver's own, where a data file's sources are the answer.
 * @property {Found["curves"]} curves
 * @property {Spike[]} outliers With their values as weights.
 * @property {Float64Array} inliers The data, with NaN for the outliers. Scales are fitted to these.
 * @property {Region[]} misfits
 * @property {Spike[]} optimum
 */

/**
 * @param {Content} content
 * @returns {Model | null}
 */
export function buildModel({ setup, frame: given, scene: edited, optimum, phase, guess, found }) {
  if (!setup) return null;
  const { scene } = setup;
  const { type } = scene.kernel;
  const dimension = setup.dimension ?? scene.samples.length;
  const newest =
    edited?.samples.length === scene.samples.length && edited.kernel.type === type ? edited : scene;
  // A run's frame would give the answer away to someone who is guessing, and a guess's is no run.
  const begun = guess ? given?.peakAt : !given?.peakAt && given?.history.length;
  const frame = begun && given?.certificateSize.length === dimension ? given : null;
  const curve = type === "cubic-spline" ? "spline" : type === "neuron" ? type : null;
  const oneSided = scene.constraint !== "signed";
  const units = unitsOf(scene, dimension);
  /** @param {Spike[] | null | undefined} spikes */
  const fitting = (spikes) => spikes?.filter(({ position }) => position.length === dimension) ?? [];
  const spikes = guess ? [] : (frame?.spikes ?? []);
  /** @param {number[]} position */
  const inUnit = (position) => position.map((x, axis) => fromOwn(units[axis], x));
  const outliers =
    found?.outliers?.map(({ position, value = 0 }) => ({ position: inUnit(position), weight: value })) ?? [];
  const pointed = curve === "spline" || (curve && scene.measurements);
  return {
    setup,
    scene,
    newest,
    frame,
    phase,
    dimension,
    lifted: dimension > scene.samples.length,
    curve,
    fourier: type === "fourier",
    measured: Boolean(scene.measurements),
    oneSided,
    height: oneSided ? "η" : "|η|",
    units,
    image: scene.samples.length === 2 && units[1].length !== 1,
    truth: pointed ? [] : fitting(newest.spikes),
    points: pointed ? dataPoints(newest, setup) : null,
    guess: guess && fitting(guess),
    starts: fitting(startsOf(newest, frame)),
    recovered: found ? found.sources.map((source) => inDomain(source, units)) : spikes,
    atoms: found && spikes,
    curves: found?.curves,
    outliers,
    inliers: found?.outliers?.length ? masked(found, "", () => without(setup, outliers)) : setup.measurements,
    misfits: (found?.fit?.misfits ?? []).map(({ from, to }) => ({ lo: inUnit(from), hi: inUnit(to) })),
    optimum: fitting(optimum),
  };
}

/** @type {Memo<Float64Array>} */
const masked = memo();

/**
 * @param {Setup} setup
 * @param {Spike[]} outliers
 */
function without({ measurements, positions }, outliers) {
  const values = measurements.slice();
  for (const { position } of outliers) {
    const [i, j = 0] = position.map((x, axis) => leastIndex(positions[axis], (z) => Math.abs(z - x)) ?? 0);
    values[i + j * positions[0].length] = Number.NaN;
  }
  return values;
}

/**
 * @param {Found["sources"][number]} source
 * @param {Units[]} units
 * @returns {Source}
 */
function inDomain({ position, weight, background = 0, sigma }, units) {
  const width = sigma?.[0];
  return {
    position: units.map((axis, i) => {
      const own = position[i] ?? (axis.ratio && width);
      return own === undefined
        ? 0.5
        : i < position.length
          ? fromOwn(axis, own)
          : clamp(fromOwn(axis, own), 0, 1);
    }),
    weight,
    foot: background,
  };
}

/**
 * @param {Scene} scene
 * @param {Setup} setup
 */
function dataPoints(scene, setup) {
  const positions = scene.axes?.[0]?.positions ?? setup.positions[0];
  return Array.from(scene.measurements ?? setup.measurements, (value, i) => ({
    position: [positions[i]],
    weight: value ?? Number.NaN,
  })).filter(({ position, weight }) => Number.isFinite(position[0] + weight));
}

/**
 * The scene's own starts, or else those that the solver spread: it also climbs from each atom.
 *
 * @param {Scene} scene
 * @param {Drawable | null} frame
 */
function startsOf({ method, search = "multi-start", startPoints }, frame) {
  if (!method?.endsWith("frank-wolfe") || search !== "multi-start") return [];
  const atoms = new Set(frame?.points.map(({ position }) => String(position)));
  const spread = frame?.trials.filter(({ from, path }) => path?.length && !atoms.has(String(from)));
  const starts = startPoints?.length ? startPoints : (spread?.map(({ from }) => from) ?? []);
  return starts.map((position) => ({ position, weight: 0 }));
}

/**
 * The axes that run across and up the picture, the one that is left in 3D, and a point that fixes it.
 * An image has no depth to turn towards the viewer.
 *
 * @param {Model} model
 * @param {View} view
 */
export function plane({ dimension, lifted, guess, truth, recovered }, view) {
  const sliceAxis = lifted && view.layer !== "certificate" && view.layer !== "bound" ? 2 : view.sliceAxis;
  /** @type {number[]} */
  const anchor = Array(dimension).fill(0.5);
  const axes = [...anchor.keys()].filter((axis) => dimension < 3 || axis !== sliceAxis);
  if (dimension === 3) {
    anchor[sliceAxis] = clamp(
      view.slice ?? ((guess ?? truth)[0] ?? recovered[0])?.position[sliceAxis] ?? 0.5,
      0,
      1,
    );
  }
  return { axes, anchor, sliceAxis };
}

/** The largest absolute weight; 0 without spikes. @param {{weight: number}[]} spikes */
export function heaviest(spikes) {
  return spikes.reduce((most, { weight }) => Math.max(most, Math.abs(weight)), 0);
}

/** @type {Memo<Float64Array>} */
const derived = memo(2);

/**
 * The values at the samples that a layer shows; null while there is no fit.
 *
 * @param {Model} model
 * @param {DataLayer} layer
 */
export function samplesOf({ setup: { measurements }, frame, curves, inliers }, layer) {
  if (layer === "measurements") return measurements;
  const given =
    layer === "background" ? (curves?.background ?? frame?.baseline) : (curves?.fit ?? frame?.fit);
  if (given?.length !== measurements.length) return null;
  return derived(given, layer, () =>
    layer === "residual" ? inliers.map((value, m) => value - given[m]) : Float64Array.from(given),
  );
}

/** @type {Memo<[number, number]>} */
const ranges = memo();

/**
 * The least and the greatest value, skipping NaN; zeros if there is none.
 *
 * @param {Float64Array} values
 * @returns {[number, number]}
 */
export function rangeOf(values) {
  return ranges(values, "", () => {
    let [lo, hi] = [Infinity, -Infinity];
    for (let i = 0; i < values.length; i++) {
      if (values[i] < lo) lo = values[i];
      if (values[i] > hi) hi = values[i];
    }
    return lo <= hi ? [lo, hi] : [0, 0];
  });
}

/**
 * The frequency of a Fourier coefficient, negative for a sine, so that a spectrum is centred.
 *
 * @param {number} index In the order 1, cos, sin, cos, sin …
 */
export function frequencyOf(index) {
  return index % 2 ? (index + 1) / 2 : -index / 2;
}

/**
 * The cell to zoom to for a position: the smallest one that holds or touches it.
 *
 * @param {Model} model
 * @param {number[]} position
 * @returns {number} Its shortest edge.
 */
export function finestEdgeAt({ frame, dimension }, position) {
  const cells = frame?.cells ?? [];
  let finest = 1;
  for (let at = 0; at < cells.length; at += 2 * dimension) {
    let edge = 1;
    let axis = 0;
    for (; axis < dimension; axis++) {
      const [lo, hi] = [cells[at + axis], cells[at + dimension + axis]];
      if (position[axis] < 2 * lo - hi || position[axis] > 2 * hi - lo) break;
      edge = Math.min(edge, hi - lo);
    }
    if (axis === dimension && edge < finest) finest = edge;
  }
  return finest;
}
