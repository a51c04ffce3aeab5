/** @import { View } from "../figure/types.js" */
/** @import { Iteration, Scene, Solver } from "../solver/types.js" */
import { h } from "../ui/dom.js";

/**
 * @typedef {object} DataHost What the page does for the own-data panel.
 * @property {() => Promise<Solver>} solver One of the panel's own; the page disposes of it.
 * @property {() => Scene} scene The page's scene.
 * @property {(scene: Scene, options?: ShowOptions) => Promise<boolean>} show Makes this the page's
 *   scene and solves it. Resolves once it is drawn; false if it was refused or overtaken.
 * @property {Solver["sources"]} sources Of the scene on show, solved to the end.
 * @property {() => View} view
 * @property {() => Promise<{lo: number[], hi: number[]} | null>} chooseRegion Lets the user mark a
 *   box of the unit domain in the figure.
 * @property {(position: number[]) => void} zoomTo
 * @property {(text: string) => void} announce
 */

/** @typedef {{view?: Partial<View>, signal?: AbortSignal, onProgress?: (row: Iteration) => void}} ShowOptions */

/**
 * @typedef {object} DataPanel
 * @property {HTMLElement} element
 * @property {(file: File) => void} open
 * @property {(text: string) => void} paste
 * @property {() => void} sceneChanged Called while the panel shows, once a new scene is solved.
 * @property {() => void} dispose
 */

export const dataStyles = "";

/**
 * @param {DataHost} _host
 * @returns {DataPanel}
 */
export function createDataPanel(_host) {
  return { element: h("div"), open() {}, paste() {}, sceneChanged() {}, dispose() {} };
}
