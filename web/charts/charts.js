/** @import { Study } from "../solver/types.js" */

/**
 * @typedef {object} Run
 * @property {string} label Its name in the legend, such as the selector's.
 * @property {Study} study
 * @property {number | null} [iteration] Where to put the marker.
 */

/**
 * Four log-scale charts of one or two runs: vertices, distance to the optimal positions, error
 * in q, and gap. It has its own switch between iterations and time, and lays itself out in one,
 * two or four columns by the host's width.
 *
 * It needs `charts.css` in the same document or shadow root, and reads the figure's custom
 * properties.
 */
export class Charts {
  /**
   * @param {HTMLElement} host
   * @param {{onSeek?: (iteration: number) => void}} [options] `onSeek`: a chart was clicked.
   */
  constructor(host, options = {}) {
    this.host = host;
    this.options = options;
  }

  /** Cheap when only the markers have moved. @param {Run[]} _runs */
  show(_runs) {}

  /** Reads the custom properties again, after the page has changed its theme. */
  refreshTheme() {}

  dispose() {}
}
