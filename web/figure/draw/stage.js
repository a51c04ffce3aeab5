// What passes between the figure and the code that draws it.

/**
 * @import { Field } from "../field.js"
 * @import { Panel, Rect, Scale } from "../geometry.js"
 * @import { Model } from "../model.js"
 * @import { Theme } from "../theme.js"
 * @import { Mark, View } from "../types.js"
 * @import { Pen } from "./pen.js"
 */

/**
 * Everything that a drawing depends on.
 *
 * @typedef {object} Stage
 * @property {Pen} pen
 * @property {Theme} theme
 * @property {Model} model
 * @property {View} view
 * @property {number} width
 * @property {number} height
 * @property {number[]} axes The domain's axes across and up the picture.
 * @property {number[]} anchor A point in the slice.
 * @property {(mark: Mark) => boolean} shows
 * @property {(panel: Panel) => Field | null} certificate η over what a panel shows.
 * @property {(panel: Panel) => Field | null} curve The spline, likewise.
 * @property {Heights | null} held Scales that must not move, because a handle is being dragged.
 */

/** @typedef {{data: Scale, weight: Scale}} Heights The vertical scales of a 1D scene's sources. */

/**
 * Where a drawing has put things.
 *
 * @typedef {object} Drawing
 * @property {Panel[]} panels Those that show the domain. The first carries the handles, and there
 *   is none while only Fourier coefficients are on show.
 * @property {LegendEntry[]} legend
 * @property {Heights} [heights]
 * @property {Rect} [cube] The part that can be turned.
 */

/**
 * @typedef {object} LegendEntry
 * @property {string} label
 * @property {Mark} [mark] What it switches.
 * @property {(pen: Pen, theme: Theme, rect: Rect) => void} swatch
 */

export {};
