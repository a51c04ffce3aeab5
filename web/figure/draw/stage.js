// What passes between the figure and the code that draws it.

/**
 * @import { Field } from "../field.js"
 * @import { Panel, Rect, Scale } from "../geometry.js"
 * @import { Say } from "../labels.js"
 * @import { Model } from "../model.js"
 * @import { Theme } from "../theme.js"
 * @import { Mark, View } from "../types.js"
 * @import { Pen } from "./pen.js"
 */

/**
 * Everything that a drawing depends on.
 *
 * @typedef {object} Stage
 * @property {Pen} pen For titles, axes and whatever else is no mark.
 * @property {(mark: Mark) => Pen} penFor Dry for a hidden mark, and faint while another is lit up.
 * @property {(mark: Mark) => boolean} shows
 * @property {Say} say
 * @property {Theme} theme
 * @property {Model} model
 * @property {View} view
 * @property {number} width
 * @property {number} height
 * @property {number[]} axes The domain's axes across and up the picture.
 * @property {number} sliceAxis In 3D, the third.
 * @property {number[]} anchor A point in the slice.
 * @property {boolean} [paired] Whether the data has a panel of its own beside the recovery.
 * @property {boolean} separation
 * @property {(panel: Panel) => Field | null} certificate η over what a panel shows.
 * @property {(panel: Panel, point: number[]) => Field | null} along η along a line through a point.
 * @property {(panel: Panel) => Field | null} curve The spline or the network, likewise.
 * @property {Heights | null} held Scales that must not move, because a handle is being dragged.
 */

/** @typedef {Pick<Stage, "pen" | "theme" | "width">} Paper What axes need, in a chart too. */

/** @typedef {{data: Scale, weight: Scale}} Heights The vertical scales of a signal and of its sources. */

/**
 * Where a drawing has put things.
 *
 * @typedef {object} Drawing
 * @property {Panel[]} panels Those that show the domain, the main one first. There is none while
 *   only Fourier coefficients are on show.
 * @property {LegendEntry[]} legend
 * @property {Heights} [heights]
 * @property {Rect} [cube] The part that can be turned.
 * @property {{panel: Panel, along: number, at: number}} [cut] The line of the cut, as far as it is in sight.
 */

/**
 * @typedef {object} LegendEntry
 * @property {string} label
 * @property {Exclude<Mark, "residual" | "tree" | "weights">} [mark] What it switches.
 * @property {(pen: Pen, theme: Theme, rect: Rect) => void} swatch
 */

export {};
