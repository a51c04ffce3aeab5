/** @import { View } from "../figure/types.js" */
/** @import { Iteration, Scene, Solver } from "../solver/types.js" */
import { h } from "../ui/dom.js";
import { createChooser, pastedFile } from "./chooser.js";
import styles from "./panel.css";
import { createFileCard, createReading } from "./reading.js";
import { createResults } from "./results.js";
import { createSettings } from "./settings.js";
import { createStatus } from "./status.js";
import { Workflow } from "./workflow.js";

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

export const dataStyles = styles;

/**
 * The "Your data" tab: a file, its estimates, and its sources.
 * @param {DataHost} host
 * @returns {DataPanel}
 */
export function createDataPanel(host) {
  const workflow = new Workflow(host, render);
  const chooser = createChooser(workflow, host);
  const status = createStatus(workflow);
  const card = createFileCard(workflow);
  const reading = createReading(workflow);
  const settings = createSettings(workflow, host);
  const results = createResults(workflow, host);

  /** @param {Workflow["state"]} state */
  function render(state) {
    for (const part of [chooser, status, card, reading, settings, results]) part.render(state);
  }

  render(workflow.state);
  return {
    element: h(
      "div",
      { class: "data" },
      chooser.element,
      card.element,
      settings.top,
      settings.folds,
      reading.element,
      results.element,
      status.element,
    ),
    open: (file) => workflow.open(file),
    paste: (text) => workflow.open(pastedFile(text)),
    sceneChanged: () => workflow.follow(),
    dispose: () => workflow.cancel(),
  };
}
