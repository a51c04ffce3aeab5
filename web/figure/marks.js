// Which marks a picture has, given what the user is doing.

/**
 * @import { Model } from "./model.js"
 * @import { Mark, Options, Phase, View } from "./types.js"
 */

/** What belongs to a run, and so not to a guess. @type {Mark[]} */
const OF_A_RUN = [
  "recovered",
  "optimum",
  "cells",
  "candidates",
  "splitting",
  "bound",
  "vertices",
  "tree",
  "method",
  "starts",
];

/** What a phase has yet to work out. @type {Record<Phase, Mark[]>} */
const LATER = { solve: ["bound", "candidates", "splitting"], bound: ["splitting"], split: [] };

/**
 * @param {Model | null} model
 * @param {View} view
 * @param {Options} options
 * @returns {Record<"lists" | "shows", (mark: Mark) => boolean>} Whether a mark has its place in the
 *   layout and the legend, and whether it is drawn now.
 */
export function marksOf(model, view, { omit, highlight, splitting, reveal }) {
  const absent = new Set(omit);
  if (model?.guess) for (const mark of OF_A_RUN) absent.add(mark);
  if (model?.guess && !reveal) absent.add("truth");
  // Its points are the atoms over again.
  if (model?.atoms && !view.atoms) absent.add("method");
  if (splitting) absent.add("splitting");
  const dotted = Boolean(model?.phase) || splitting;
  if (!dotted) absent.add("vertices");
  const hidden = new Set([...view.hidden, ...absent, ...(model?.phase ? LATER[model.phase] : [])]);
  if (!view.atoms) hidden.add("atoms");
  if (!dotted && highlight.includes("vertices")) hidden.delete("vertices");
  return { lists: (mark) => !absent.has(mark), shows: (mark) => !hidden.has(mark) };
}

/**
 * The change of view that switches a mark on or off.
 *
 * @param {View} view
 * @param {Mark} mark
 * @returns {Partial<View>}
 */
export function toggled(view, mark) {
  if (mark === "atoms") return { atoms: !view.atoms };
  const { hidden } = view;
  return { hidden: hidden.includes(mark) ? hidden.filter((other) => other !== mark) : [...hidden, mark] };
}

/** @param {View} view @param {Mark} mark */
export const isOn = (view, mark) => (mark === "atoms" ? view.atoms : !view.hidden.includes(mark));
