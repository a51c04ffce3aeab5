/** @import { Content, Options, Region, View } from "./types.js" */
import { cleanView } from "./view.js";

export { cleanView, DEFAULT_VIEW } from "./view.js";

/**
 * The picture of a run, with its toolbar, legend and handles. It holds no scene of its own: it
 * draws what `show` gives it and reports what the user does through the callbacks in `Options`.
 *
 * It needs `figure.css` in the same document or shadow root, and reads these custom properties:
 * `--sg-surface` (the colour behind it, from which it tells light from dark), `--sg-ink`,
 * `--sg-muted`, `--sg-line`, `--sg-accent` and `--sg-figure-height` (the most that the picture,
 * without toolbar and legend, may take). It is as wide as its host, and inherits the font.
 */
export class Figure {
  /**
   * @param {HTMLElement} host
   * @param {Partial<Options>} [options]
   */
  constructor(host, options = {}) {
    this.host = host;
    this.options = options;
    /** @type {View} */
    this.view = cleanView({});
  }

  /** Draws at the next animation frame. @param {Partial<Content>} _content */
  show(_content) {}

  /** @param {Partial<Options>} _options */
  configure(_options) {}

  /** @param {Partial<View>} view */
  setView(view) {
    this.view = cleanView({ ...this.view, ...view });
  }

  /** Flies to a position, until the cell there is easy to see. @param {number[]} _position */
  zoomTo(_position) {}

  /** Lets the user mark a region; null if they cancel. @returns {Promise<Region | null>} */
  async chooseRegion() {
    return null;
  }

  /** Reads the custom properties again, after the page has changed its theme. */
  refreshTheme() {}

  /** The picture with its legend. @param {"png" | "svg"} _format @returns {Promise<Blob>} */
  async toBlob(_format) {
    return new Blob();
  }

  dispose() {}
}
