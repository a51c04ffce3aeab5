/**
 * @import { Frame, FullScene, Scene, Setup, Spike } from "../solver/types.js"
 * @import { Memo } from "./memo.js"
 * @import { Content, View } from "./types.js"
 */
import { clamp } from "./geometry.js";
import { memo } from "./memo.js";

/** Bits of `Frame.flags`. */
export const CANDIDATE = 1;
export const SPLITTING = 2;

/** @typedef {{origin: number, length: number, label: string}} Units An axis in the file's own terms. */

/**
 * A figure's content, in the terms that drawing needs.
 *
 * @typedef {object} Model
 * @property {Setup} setup
 * @property {FullScene} scene The one that was solved.
 * @property {Scene} newest The one that is edited.
 * @property {Frame | null} frame Null before iteration 0.
 * @property {number} dimension
 * @property {boolean} spline
 * @property {boolean} fourier
 * @property {boolean} measured Whether the data are given, and not simulated from the spikes.
 * @property {boolean} oneSided Whether the constraint is η ≤ 1, and not |η| ≤ 1.
 * @property {string} height "η" or "|η|", accordingly.
 * @property {Units[]} units
 * @property {boolean} image Whether it is a picture in units of its own, whose rows run downwards.
 * @property {Spike[]} handles The true spikes, or a spline's points with their values as weights.
 * @property {Spike[]} recovered
 * @property {Spike[]} optimum
 */

/**
 * @param {Content} content
 * @returns {Model | null}
 */
export function buildModel({ setup, frame, scene: edited, optimum }) {
  if (!setup) return null;
  const { scene } = setup;
  const dimension = scene.samples.length;
  const spline = scene.kernel.type === "cubic-spline";
  const alike = edited?.samples.length === dimension && (edited.kernel.type === "cubic-spline") === spline;
  const newest = alike ? edited : scene;
  const started = frame?.history.length && frame.certificateSize.length === dimension ? frame : null;
  const oneSided = scene.constraint !== "signed";
  return {
    setup,
    scene,
    newest,
    frame: started,
    dimension,
    spline,
    fourier: scene.kernel.type === "fourier",
    measured: Boolean(scene.measurements),
    oneSided,
    height: oneSided ? "η" : "|η|",
    units: scene.samples.map((_, axis) => {
      const { origin = 0, length = 1, label = "" } = scene.axes?.[axis] ?? {};
      return { origin, length, label };
    }),
    image: dimension === 2 && (scene.axes?.[1]?.length ?? 1) !== 1,
    handles: spline ? splinePoints(newest, setup) : (newest.spikes ?? []),
    recovered: started?.spikes ?? [],
    optimum: optimum?.filter(({ position }) => position.length === dimension) ?? [],
  };
}

/**
 * @param {Scene} scene
 * @param {Setup} setup
 */
function splinePoints(scene, setup) {
  const positions = scene.axes?.[0]?.positions ?? setup.positions[0];
  return Array.from(scene.measurements ?? setup.measurements, (value, i) => ({
    position: [positions[i]],
    weight: value ?? Number.NaN,
  })).filter(({ position, weight }) => Number.isFinite(position[0] + weight));
}

/**
 * The axes that run across and up the picture, and a point that fixes the remaining one.
 *
 * @param {Model} model
 * @param {View} view
 */
export function plane({ dimension, handles, recovered }, { sliceAxis, slice }) {
  const anchor = Array(dimension).fill(0.5);
  const axes = [...anchor.keys()].filter((axis) => dimension < 3 || axis !== sliceAxis);
  if (dimension === 3) {
    anchor[sliceAxis] = clamp(slice ?? (handles[0] ?? recovered[0])?.position[sliceAxis] ?? 0.5, 0, 1);
  }
  return { axes, anchor: /** @type {number[]} */ (anchor) };
}

/** The largest absolute weight; 0 without spikes. @param {{weight: number}[]} spikes */
export function heaviest(spikes) {
  return spikes.reduce((most, { weight }) => Math.max(most, Math.abs(weight)), 0);
}

/** @type {Memo<Float64Array>} */
const residuals = memo();

/**
 * The values at the samples that a layer shows; null while there is no fit.
 *
 * @param {Model} model
 * @param {"measurements" | "fit" | "residual"} layer
 */
export function samplesOf({ setup: { measurements }, frame }, layer) {
  if (layer === "measurements") return measurements;
  if (frame?.fit.length !== measurements.length) return null;
  if (layer === "fit") return frame.fit;
  return residuals(frame, "", () => {
    const residual = measurements.slice();
    for (let m = 0; m < residual.length; m++) residual[m] -= frame.fit[m];
    return residual;
  });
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
