// What an embed or a lesson hides and locks. Each setting's id is the name of a part too.

/** @import { State } from "./state.js" */
import { SETTINGS } from "./settings.js";

/**
 * @typedef {{hide: string[], lock: string[], hidden: Set<string>, locked: Set<string>}} Parts The names as
 *   given, and with all that they imply.
 */

/**
 * @typedef {object} Guide
 * @property {Parts} parts
 * @property {string[]} omit Marks of the figure that are not drawn.
 * @property {string[]} highlight Marks that are lit up.
 * @property {Record<string, string>} labels In place of the page's and the figure's, by key.
 * @property {string} [lang] Their language.
 */

/** With the labels that the share dialog gives them. */
export const HIDEABLE = {
  header: "Header",
  panel: "Side panel",
  presets: "Examples",
  settings: "Settings",
  sources: "Table of sources",
  lesson: "Lesson",
  hand: "By hand",
  charts: "Charts",
  data: "Your data",
  playback: "Playback",
  readout: "Readout",
  tools: "Figure's tools",
  legend: "Legend",
};

export const LOCKABLE = {
  spikes: "Sources",
  settings: "Settings",
  presets: "Examples",
  view: "Zoom",
  playback: "Playback",
};

const SETTING_IDS = SETTINGS.map(({ id }) => id);
const READOUT = ["status", "iteration", "vertices", "floor", "gap", "cost"];
const OTHERS = [
  "explore",
  "spikes",
  "compare",
  "undo",
  "file",
  "share",
  "present",
  "layers",
  "reveal",
  "takeover",
  "theorem",
];

export const PART_NAMES = {
  hide: [...Object.keys(HIDEABLE), ...OTHERS, ...READOUT, ...SETTING_IDS],
  lock: [...Object.keys(LOCKABLE), "compare", "mode", ...SETTING_IDS],
};

/** Unknown names are left out. @param {string[]} hide @param {string[]} lock @returns {Parts} */
export function partsOf(hide, lock) {
  hide = hide.filter((name) => PART_NAMES.hide.includes(name));
  lock = lock.filter((name) => PART_NAMES.lock.includes(name));
  const hidden = new Set(hide.includes("settings") ? [...hide, ...SETTING_IDS, "spikes"] : hide);
  const locked = new Set(lock.includes("settings") ? [...lock, ...SETTING_IDS, "compare"] : lock);
  // A lock on part of the scene would mean nothing if the whole scene could be swapped.
  if (["spikes", ...SETTING_IDS].some((name) => locked.has(name))) locked.add("presets");
  return { hide, lock, hidden, locked };
}

export const NO_PARTS = partsOf([], []);

/** @type {Guide} */
export const NO_GUIDE = { parts: NO_PARTS, omit: [], highlight: [], labels: {} };

/** @param {State} state @param {string} name */
export const isHidden = ({ parts, guide }, name) => parts.hidden.has(name) || guide.parts.hidden.has(name);

/** @param {State} state @param {string} name */
export const isLocked = ({ parts, guide }, name) => parts.locked.has(name) || guide.parts.locked.has(name);

/** Whether a control can be used now. @param {State} state @param {string} name */
export const isUsable = (state, name) => state.engine === "ready" && !isLocked(state, name);
