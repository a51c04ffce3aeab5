/** @import { Preset, Scene, Spike } from "../solver/types.js" */
import { plural } from "../ui/format.js";

/** @typedef {Record<string, unknown>} Overrides Top-level fields of a scene; null removes one. */
/**
 * @typedef {Record<string, unknown>} View What differs from the figure's default view, which the figure
 *   checks.
 */

/**
 * One step of the undo history: a scene that the validator may not have seen yet.
 * @typedef {object} Draft
 * @property {Scene} scene
 * @property {Overrides | null} [rival] How the second pane differs, if there is one.
 * @property {string | null} [preset] The id of the preset that it is, or was edited from.
 * @property {boolean} [edited] Whether it has changed since it was that preset.
 * @property {Spike[]} [guess] The user's own answer.
 * @property {object} [attempt] Marks it as a lesson's step, or as edited from one.
 * @property {import("./data/slice.js").Origin} [origin] The file that it was posed from.
 */

/**
 * The paper's 2D example, so that the controls have values before the catalog arrives.
 * @type {Draft}
 */
export const FIRST_DRAFT = {
  scene: {
    version: 1,
    name: "Three sources in 2D",
    samples: [15, 15],
    kernel: { type: "gaussian", sigma: 2 / 15 },
    spikes: [
      { position: [1 / 3, 1 / 3], weight: -9 },
      { position: [1 / 3, 2 / 3], weight: 8 },
      { position: [2 / 3, 2 / 3], weight: 5 },
    ],
    lambda: 1,
    method: "refine",
    selector: "taylor",
    precision: 13,
  },
  preset: "paper-2d",
};

/** @param {Preset[]} presets @param {string} id @returns {Draft} */
export function presetDraft(presets, id) {
  const preset = presets.find((candidate) => candidate.id === id);
  if (!preset) throw Object.assign(new Error(`preset: there is none called “${id}”`), { field: "preset" });
  return { scene: preset.scene, rival: preset.compare, preset: id };
}

/** @param {Scene} scene @param {Overrides} overrides @returns {Scene} */
export function override(scene, overrides) {
  const fields = Object.entries({ ...scene, ...overrides }).filter(([, value]) => value != null);
  return /** @type {Scene} */ (Object.fromEntries(fields));
}

/** The scene in a pane. @param {Pick<Draft, "scene" | "rival">} draft @param {number} pane */
export const sceneIn = ({ scene, rival }, pane) => (pane > 0 && rival ? override(scene, rival) : scene);

/** A scene per pane. @param {Pick<Draft, "scene" | "rival">} draft */
export const scenesOf = (draft) => (draft.rival ? [0, 1] : [0]).map((pane) => sceneIn(draft, pane));

/**
 * Whether a run stops before the polish, which would bring two panes to one answer and hide what
 * sets them apart: unless the last step is the very thing that they compare.
 * @param {Draft} draft
 */
export const stopsShort = ({ rival }) => rival != null && !("polish" in rival || "restrictFinal" in rival);

/**
 * The value at a path such as "kernel.sigma".
 * @param {Scene} scene
 * @param {string} path
 * @returns {unknown}
 */
export const valueAt = (scene, path) =>
  path.split(".").reduce((parent, name) => Object(parent)[name], /** @type {unknown} */ (scene));

/**
 * What to override for the value at a path of one or two names to change.
 * @param {Scene} scene
 * @param {string} path
 * @param {unknown} value
 * @returns {Overrides}
 */
export function overridesFor(scene, path, value) {
  const [name, inner] = path.split(".");
  return { [name]: inner ? { ...Object(valueAt(scene, name)), [inner]: value ?? undefined } : value };
}

/**
 * An image with units of its own opens on its pixels.
 * @param {Scene} scene Not validated yet.
 * @returns {View}
 */
export const firstView = (scene) => (scene?.axes?.length === 2 ? { layer: "measurements" } : {});

/** The value in a scene's JSON text, which the validator has yet to see. @param {string} text */
export function parseScene(text) {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`This is not a scene, which is written in JSON: ${Object(error).message}`);
  }
}

/** A few characters of a link can ask for more memory than a phone or a laptop gives a tab. */
const UNASKED = { samples: 2 ** 20, megabytes: 1024 };

/**
 * What makes a scene too heavy to solve unasked, if anything does.
 * @param {Scene} scene Not validated yet.
 */
export function burdenOf({ samples, limits }) {
  const count = Array.isArray(samples) ? samples.reduce((product, n) => product * n, 1) : 0;
  if (count > UNASKED.samples) return plural(count, "sample");
  return Number(limits?.megabytes) > UNASKED.megabytes && `a limit of ${limits?.megabytes} MB`;
}
