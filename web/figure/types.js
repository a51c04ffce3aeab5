/**
 * What a figure takes and what it gives back. Positions are in the unit domain unless said otherwise.
 *
 * @import { Frame, Judgement, Scene, Setup, Solver, Spike } from "../solver/types.js"
 * @import { ABSCISSAS, CHARTS, LAYERS, MARKS } from "./view.js"
 */

/**
 * @typedef {object} Content What to draw. `Figure.show` keeps the fields that are left out.
 * @property {Setup | null} setup The problem that `frame` belongs to.
 * @property {Drawable | null} frame One iteration, or the judgement of `guess`; null before the first.
 * @property {Scene | null} scene The newest scene, which the handles follow. During a drag it is
 *   ahead of `setup.scene`, which stands in when this is null.
 * @property {Spike[] | null} optimum The minimiser (from `study`), drawn apart from the truth.
 * @property {Phase | null} phase How much of the iteration to draw; null is all of it.
 * @property {Spike[] | null} guess The user's own sources. They take the place of the truth.
 * @property {Found | null} found The answer for a data file. The frame's spikes are then its atoms.
 * @property {boolean} stale Whether all this is about to be replaced.
 */

/** @typedef {Frame & Partial<Judgement>} Drawable */

/** @typedef {"solve" | "bound" | "split"} Phase */

/**
 * @typedef {object} Found In the file's own units.
 * @property {{position: number[], weight: number, background?: number, sigma?: number[]}[]} sources
 * @property {{fit: ArrayLike<number>, background: ArrayLike<number>}} [curves] Their model at the
 *   samples, which is drawn in place of the frame's.
 * @property {{misfits?: {from: number[], to: number[]}[]}} [fit] Where they leave more than noise.
 * @property {{position: number[], value?: number}[]} [outliers]
 */

/**
 * @typedef {object} Options `Figure.configure` keeps the fields that are left out.
 * @property {Pick<Solver, "certificate" | "curve" | "inspect"> | null} solver Asked about the
 *   frame on show, one question of each kind at a time. A rejection is ignored.
 * @property {string} label The accessible name of the picture.
 * @property {Record<string, string>} labels Texts in place of those in `LABELS`.
 * @property {boolean} editable Whether true sources, data points and starts can be changed. Default true.
 * @property {boolean} zoomable Whether the view can be zoomed and moved. Default true.
 * @property {boolean} toolbar Whether the layer tabs and the buttons show. Default true.
 * @property {boolean} layers Whether the toolbar offers other layers, and the cut. Default true.
 * @property {boolean} legend Whether the legend shows. Default true.
 * @property {Mark[]} omit Marks that are neither drawn nor listed.
 * @property {Mark[]} highlight Marks that stand out while the others fade.
 * @property {boolean} fill Whether all of it fits the host's height, in place of `--sg-figure-height`.
 * @property {number} scale Enlarges labels, lines and controls, for a hall. It needs `fill`.
 * @property {boolean} compact Whether the overview leaves the data out, as one of two panes does.
 * @property {boolean} cue Whether a source asks to be dragged, until one has been.
 * @property {boolean} splitting Whether the user chooses the cells to split.
 * @property {boolean} reveal Whether the truth is drawn beside a guess.
 * @property {boolean} separation Whether the closest true sources carry their distance in σ.
 * @property {(edit: Edit) => void} onEdit The user changed the scene.
 * @property {(guess: {spikes: Spike[], done: boolean}) => void} onGuess
 * @property {(points: number[][]) => void} onSplit The user chose the cells that hold these points.
 * @property {(view: Partial<View>) => void} onView The user changed the view. It gets what differs
 *   from the default, at every step of a gesture, and never for `setView`.
 * @property {(text: string) => void} onAnnounce A sentence for the page's live region.
 */

/**
 * @typedef {object} Edit
 * @property {Partial<Scene>} patch Fields that replace the scene's: `spikes`, `startPoints`, or for
 *   data points `samples`, `axes` and `measurements`.
 * @property {boolean} done False while a drag goes on. Every gesture ends with one edit that is
 *   done, which makes one step to undo.
 */

/** @typedef {typeof LAYERS[number]} Layer Which panels show; docs/figure.md lists them by kind of scene. */

/** @typedef {typeof MARKS[number]} Mark A part of the picture that can be hidden or lit up. */

/**
 * @typedef {object} View Plain JSON. `cleanView` makes a valid one out of anything.
 * @property {Layer} layer
 * @property {Mark[]} hidden
 * @property {boolean} atoms Whether the solver's atoms show beside a data file's sources.
 * @property {number} zoom Magnification, from 1 (the whole domain).
 * @property {[number, number]} center The middle of the picture; 1D uses the first number.
 * @property {{along: number, at: number} | null} cut 2D: a line along one axis, at a place on the other.
 * @property {number} yaw 3D: the turn about the vertical, in degrees.
 * @property {number} pitch 3D: the tilt, in degrees.
 * @property {number} sliceAxis 3D: the axis across the slice, from 0.
 * @property {number | null} slice 3D: where the slice cuts that axis; null is at the first source.
 * @property {typeof CHARTS[number] | null} chart The one chart on show; null is all.
 * @property {typeof ABSCISSAS[number]} abscissa What the charts plot against.
 * @property {boolean} linear Whether vertices are charted on a linear axis.
 */

/** @typedef {{lo: number[], hi: number[]}} Region A box in the unit domain. */

export {};
