/**
 * What a figure takes and what it gives back. Positions are in the unit domain throughout.
 *
 * @import { Frame, Scene, Setup, Solver, Spike } from "../solver/types.js"
 */

/**
 * @typedef {object} Content What to draw. `Figure.show` keeps the fields that are left out.
 * @property {Setup | null} setup The problem that `frame` belongs to.
 * @property {Frame | null} frame One iteration, or null before the first.
 * @property {Scene | null} scene The newest scene, which the handles follow. During a drag it is
 *   ahead of `setup.scene`, which stands in when this is null.
 * @property {Spike[] | null} optimum The minimiser (from `study`), drawn apart from the truth.
 */

/**
 * @typedef {object} Options `Figure.configure` keeps the fields that are left out.
 * @property {Pick<Solver, "certificate" | "curve" | "inspect"> | null} solver Asked about the
 *   frame on show, one question of each kind at a time. A rejection is ignored.
 * @property {string} label The accessible name of the picture.
 * @property {boolean} editable Whether spikes and spline points can be changed. Default true.
 * @property {boolean} zoomable Whether the view can be zoomed and moved. Default true.
 * @property {boolean} toolbar Whether the layer tabs and the buttons show. Default true.
 * @property {boolean} legend Whether the legend shows. Default true.
 * @property {Mark[]} omit Marks that the legend does not list.
 * @property {boolean} fill Whether all of it fits the host's height, in place of `--sg-figure-height`.
 * @property {(edit: Edit) => void} onEdit The user changed the spikes or the spline's points.
 * @property {(view: View) => void} onView The user changed the view; called for every step of a
 *   gesture, and never for `setView`.
 * @property {(text: string) => void} onAnnounce A sentence for the page's live region.
 */

/**
 * @typedef {object} Edit
 * @property {Partial<Scene>} patch Fields that replace the scene's: `spikes`, or for a spline
 *   `samples`, `axes` and `measurements`.
 * @property {boolean} done False while a drag goes on. Every gesture ends with one edit that is
 *   done, which makes one step to undo.
 */

/**
 * The heat map of a 2D scene; `panels` sets data, fit and residual side by side. A 1D scene shows
 * data and fit alone (`measurements`, `fit`), above the certificate, or above the residual (the others).
 *
 * @typedef {"certificate" | "measurements" | "fit" | "residual" | "panels"} Layer
 */

/**
 * A part of the picture that the legend can switch off.
 *
 * @typedef {"cells" | "candidates" | "splitting" | "bound" | "excess" | "levels" | "truth"
 *   | "recovered" | "optimum" | "method"} Mark
 */

/**
 * @typedef {object} View Plain JSON. `cleanView` makes a valid one out of anything.
 * @property {Layer} layer
 * @property {Mark[]} hidden
 * @property {number} zoom Magnification, from 1 (the whole domain).
 * @property {[number, number]} center The middle of the picture; 1D uses the first number.
 * @property {number} yaw 3D: the turn about the vertical, in degrees.
 * @property {number} pitch 3D: the tilt, in degrees.
 * @property {number} sliceAxis 3D: the axis across the slice, from 0.
 * @property {number | null} slice 3D: where the slice cuts that axis; null is at the first spike.
 */

/** @typedef {{lo: number[], hi: number[]}} Region A box in the unit domain. */

export {};
