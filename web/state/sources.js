// The one answer of a pane, in the units of its file: what tables, files and screen readers are given.

/** @import { Report } from "../solver/data-types.js" */
/** @import { Frame, Scene, Setup, Spike } from "../solver/types.js" */
/** @import { State } from "./state.js" */

/**
 * Own data's refitted sources, which stand in for the atoms of one frame of the solver.
 * @typedef {object} Found
 * @property {Frame} frame
 * @property {Report} report
 * @property {(string | number)[][]} table The rows that `spikegrid locate` prints, the header first.
 * @property {unknown} json What it prints as JSON.
 */

/**
 * What the last coordinate, u, of a source means, for the kernels that give it one.
 * @type {Record<string, string>}
 */
const EXTRA_AXES = { "variable-width": "width", astigmatic: "depth", neuron: "slope" };

/** @param {State} state @param {number} pane */
export const foundIn = ({ found, runs }, pane) => found.find(({ frame }) => frame === runs[pane]?.frame);

/** A pane's sources, in the file's units. @param {State} state @param {number} pane @returns {Spike[]} */
export function sourcesIn(state, pane) {
  const run = state.runs[pane];
  if (!run) return [];
  return (
    foundIn(state, pane)?.report.sources ??
    run.frame.spikes.map(({ position, weight }) => ({
      position: fileUnits(run.setup.scene, position),
      weight,
    }))
  );
}

/** The same as rows for a file, the header first. @param {State} state @param {number} pane */
export function sourcesTable(state, pane) {
  const rows = sourcesIn(state, pane).map(({ position, weight }) => [...position, weight]);
  return foundIn(state, pane)?.table ?? [[...axisLetters(state.runs[pane].setup), "weight"], ...rows];
}

/** A position of the unit domain in the file's units. @param {Scene} scene @param {number[]} position */
export const fileUnits = ({ axes }, position) =>
  position.map((x, d) => (axes?.[d]?.origin ?? 0) + (axes?.[d]?.length ?? 1) * x);

/** The way back. @param {Scene} scene @param {number[]} position */
export const domainUnits = ({ axes }, position) =>
  position.map((x, d) => (x - (axes?.[d]?.origin ?? 0)) / (axes?.[d]?.length ?? 1));

/** The letters of a source's coordinates. @param {Setup} setup */
const axisLetters = ({ scene, dimension }) =>
  [..."xyz".slice(0, scene.samples.length), "u"].slice(0, dimension);

/** Their labels. @param {Setup} setup */
export function axisNames(setup) {
  const { axes, kernel } = setup.scene;
  const name = (/** @type {string} */ letter) =>
    letter === "u" ? `${EXTRA_AXES[kernel.type] ?? ""} u`.trim() : letter;
  return axisLetters(setup).map((letter, d) => axes?.[d]?.label || name(letter));
}
