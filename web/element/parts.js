// The names that an embed's `hide` and `lock` take. Each setting's id is one too.

import { SETTINGS } from "../controls/settings.js";

/** With the labels that the share dialog gives them. */
export const HIDEABLE = {
  header: "Header",
  panel: "Side panel",
  presets: "Examples",
  settings: "Settings",
  sources: "Table of sources",
  lesson: "Lesson",
  charts: "Charts",
  data: "Your data",
  playback: "Playback",
  readout: "Readout",
  tools: "Figure's tools",
  legend: "Legend",
};

export const LOCKABLE = {
  spikes: "Spikes",
  settings: "Settings",
  presets: "Examples",
  view: "Zoom",
  playback: "Playback",
};

const SETTING_IDS = SETTINGS.map(({ id }) => id);

const NAMES = {
  hide: [...Object.keys(HIDEABLE), "explore", "spikes", "compare", "undo", "file", "share", ...SETTING_IDS],
  lock: [...Object.keys(LOCKABLE), "compare", ...SETTING_IDS],
};

/**
 * Reads a list of names, with everything that they imply.
 * @param {"hide" | "lock"} attribute
 * @param {string} list Separated by spaces or commas.
 * @returns {{parts: Set<string>, mistake?: string}}
 */
export function readParts(attribute, list) {
  const names = list.split(/[\s,]+/).filter(Boolean);
  const known = NAMES[attribute];
  const parts = new Set(names.filter((name) => known.includes(name)));
  if (parts.has("settings"))
    for (const name of [...SETTING_IDS, attribute === "hide" ? "spikes" : "compare"]) parts.add(name);
  // A lock on part of the scene would mean nothing if the whole scene could be swapped.
  if (attribute === "lock" && ["spikes", ...SETTING_IDS].some((name) => parts.has(name)))
    parts.add("presets");
  const unknown = names.find((name) => !known.includes(name));
  return {
    parts,
    mistake: unknown && `${attribute}: “${unknown}” is not one of ${[...new Set(known)].join(", ")}`,
  };
}
