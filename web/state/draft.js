/** @import { View } from "../figure/types.js" */
/** @import { Preset, Scene } from "../solver/types.js" */
/** @import { Opening } from "./session.js" */
import { DEFAULT_VIEW } from "../figure/view.js";

/** @typedef {Record<string, unknown>} Overrides Top-level fields of a scene; null removes one. */

/**
 * One step of the undo history: a scene that the validator may not have seen yet.
 * @typedef {object} Draft
 * @property {Scene} scene
 * @property {Overrides | null} rival How the second pane differs, if there is one.
 * @property {string | null} preset The id of the preset that it is, or was edited from.
 * @property {boolean} [edited] Whether it has changed since it was that preset.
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
  rival: null,
  preset: "paper-2d",
};

/**
 * @param {Preset[]} presets
 * @param {string} id
 * @returns {Draft}
 */
export function presetDraft(presets, id) {
  const preset = presets.find((candidate) => candidate.id === id);
  if (!preset) throw Object.assign(new Error(`preset: there is none called “${id}”`), { field: "preset" });
  return { scene: preset.scene, rival: preset.compare ?? null, preset: id };
}

/**
 * @param {Scene} scene
 * @param {Overrides} overrides
 * @returns {Scene}
 */
export function override(scene, overrides) {
  const fields = Object.entries({ ...scene, ...overrides }).filter(([, value]) => value != null);
  return /** @type {Scene} */ (Object.fromEntries(fields));
}

/** @type {WeakMap<Draft, Scene[]>} */
const scenes = new WeakMap();

/**
 * A scene per pane. A draft always gives the same objects, by which a solver knows that it is
 * already set up.
 * @param {Draft} draft
 */
export function scenesOf(draft) {
  const known = scenes.get(draft) ?? [
    draft.scene,
    ...(draft.rival ? [override(draft.scene, draft.rival)] : []),
  ];
  scenes.set(draft, known);
  return known;
}

/**
 * The value at a path of one or two names, such as "kernel.sigma".
 * @param {Scene} scene
 * @param {string} path
 * @returns {unknown}
 */
export function valueAt(scene, path) {
  return path.split(".").reduce((parent, name) => Object(parent)[name], /** @type {unknown} */ (scene));
}

/**
 * What to override for the value at such a path to change.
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
 * A position in the units of the file that the scene came from.
 * @param {Scene} scene
 * @param {number[]} position
 */
export function fileUnits({ axes }, position) {
  return position.map((x, d) => (axes?.[d]?.origin ?? 0) + (axes?.[d]?.length ?? 1) * x);
}

/** The axes' labels, or their letters. @param {Scene} scene */
export function axisNames({ samples, axes }) {
  return samples.map((_, d) => axes?.[d]?.label || AXES[d]);
}

/** The letters of the axes, in order. */
export const AXES = ["x", "y", "z"];

/**
 * A preset, played from its first iteration.
 * @param {Preset[]} presets
 * @param {string} id
 * @returns {Opening}
 */
export function presetOpening(presets, id) {
  const draft = presetDraft(presets, id);
  return { draft, goal: "play", view: firstView(draft.scene) };
}

/**
 * An image with units of its own opens on its pixels, and any other scene on the certificate.
 * @param {Scene} scene Not validated yet.
 * @returns {View}
 */
export function firstView(scene) {
  return scene?.axes?.length === 2 ? { ...DEFAULT_VIEW, layer: "measurements" } : DEFAULT_VIEW;
}
