/**
 * @import { Model } from "../model.js"
 * @import { Mark, View } from "../types.js"
 * @import { Drawing, Stage } from "./stage.js"
 */
import { stackLayout } from "./stack.js";
import { tileLayout } from "./tiles.js";

/**
 * @typedef {object} Layout
 * @property {number} width
 * @property {number} height
 * @property {number} size The width of its main panel.
 * @property {(stage: Stage) => Drawing} draw
 */

/**
 * @typedef {object} Space
 * @property {number} width
 * @property {number} height
 * @property {boolean} scrolls Whether the picture may be taller, rather than too small.
 * @property {boolean} compact
 * @property {(mark: Mark) => boolean} lists
 */

/**
 * Which panels a scene gets, and where. A signal's share its axis, and an image's are alike in shape.
 *
 * @param {Model} model
 * @param {View} view
 * @param {Space} space
 * @returns {Layout}
 */
export function layOut(model, view, space) {
  return (model.scene.samples.length === 1 ? stackLayout : tileLayout)(model, view, space);
}
