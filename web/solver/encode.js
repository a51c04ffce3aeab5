// Scenes to and from the bridge. Their lists of samples cross as doubles, since
// Go takes far longer to read them as JSON. Judging a scene is left to Go.

/** @import { GivenScene } from "./types.js" */

/** A scene with fewer characters and samples is built in milliseconds. */
const SMALL = 10_000;

/** JSON that keeps typed arrays as lists. @param {unknown} value */
export function toJson(value) {
  const listed = (/** @type {string} */ _, /** @type {any} */ part) =>
    ArrayBuffer.isView(part) ? Array.from(/** @type {Float64Array} */ (part)) : part;
  return JSON.stringify(value, listed) ?? "null";
}

/**
 * The bytes of a list of numbers, with NaN for null. Anything else gives
 * undefined and stays in the JSON, for the validator to name.
 * @param {any} list
 */
function toBytes(list) {
  if (!Array.isArray(list) && !list?.BYTES_PER_ELEMENT) return undefined;
  const values = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) {
    const value = list[i] === null ? Number.NaN : list[i];
    if (typeof value !== "number") return undefined;
    values[i] = value;
  }
  return new Uint8Array(values.buffer);
}

/** The parts of a request that carry a scene. @param {GivenScene | string} scene */
export function encodeScene(scene) {
  if (typeof scene === "string") return { scene };
  const measurements = toBytes(scene?.measurements);
  const background = toBytes(scene?.background?.values);
  const weights = toBytes(scene?.loss?.weights);
  let rest = scene;
  if (measurements) rest = { ...rest, measurements: undefined };
  if (background) rest = { ...rest, background: { ...rest.background, values: undefined } };
  if (weights) rest = { ...rest, loss: { ...rest.loss, weights: undefined } };
  const text = toJson(rest);
  return {
    scene: text,
    measurements,
    background,
    weights,
    small: text.length < SMALL && countOf(scene) < SMALL,
  };
}

/** NaN if the scene does not say. @param {GivenScene} scene */
function countOf(scene) {
  return Array.isArray(scene?.samples) ? scene.samples.reduce((count, n) => count * n, 1) : Number.NaN;
}

/**
 * Makes the scene in a reply plain JSON data again.
 * @template {{scene: any}} Reply
 * @param {Reply} reply
 */
export function decodeScene(reply) {
  const { scene } = reply;
  if (scene.measurements) scene.measurements = toList(scene.measurements);
  if (scene.background?.values) scene.background.values = toList(scene.background.values);
  if (scene.loss?.weights) scene.loss.weights = toList(scene.loss.weights);
  return reply;
}

/** @param {Float64Array} values */
function toList(values) {
  return Array.from(values, (value) => (Number.isNaN(value) ? null : value));
}
