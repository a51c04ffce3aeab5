/** @import { View } from "../figure/types.js" */
/** @import { Scene, Solver } from "../solver/types.js" */
import { h } from "../ui/dom.js";

/**
 * @typedef {object} DataHost What the page does for the own-data panel.
 * @property {() => Promise<Solver>} solver One of the panel's own; the page disposes of it.
 * @property {(scene: Scene, view?: Partial<View>) => Promise<boolean>} show Makes this the page's
 *   scene and solves it. Resolves once it is drawn; false if it was refused or overtaken.
 * @property {() => View} view
 * @property {() => Promise<{lo: number[], hi: number[]} | null>} chooseRegion Lets the user mark a
 *   box of the unit domain in the figure.
 * @property {(position: number[]) => void} zoomTo
 * @property {(text: string) => void} announce
 */

/**
 * @typedef {object} DataPanel
 * @property {HTMLElement} element
 * @property {(file: File) => void} open
 * @property {(text: string) => void} paste
 * @property {() => void} dispose
 */

export const dataStyles = "";

/**
 * @param {DataHost} _host
 * @returns {DataPanel}
 */
export function createDataPanel(_host) {
  return { element: h("div"), open() {}, paste() {}, dispose() {} };
}
