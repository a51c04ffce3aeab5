/** @import { Content, Options, Region, View } from "./types.js" */
import { h, setAttribute, show } from "../ui/dom.js";
import { Board } from "./board.js";
import { layOut } from "./draw/layout.js";
import { canvasPen } from "./draw/pen.js";
import { sourcesOf, startsOf } from "./edits.js";
import { exportPicture } from "./export.js";
import { startCrop } from "./input/crop.js";
import { createCut } from "./input/cut.js";
import { keepFromHost } from "./input/events.js";
import { Handles } from "./input/handles.js";
import { Inspector } from "./input/inspector.js";
import { bindKeys } from "./input/keyboard.js";
import { createLegend } from "./input/legend.js";
import { Navigation } from "./input/navigation.js";
import { createToolbar } from "./input/toolbar.js";
import { createTurntable } from "./input/turntable.js";
import { isOn } from "./marks.js";
import { Screen } from "./screen.js";
import { cleanView } from "./view.js";

/** The width of a legend that stands beside the picture, and the height of a row (see figure.css). */
const LEGEND = { width: 184, row: 26 };

/** In less height than this, a legend below would squeeze the picture, and it folds into the toolbar or keeps to one row. */
const CRAMPED = { alone: 290, compact: 420 };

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
  #board = new Board(() => this.#screen.invalidate());
  #canvas = this.#board.node.appendChild(h("canvas", { "aria-hidden": "true" }));
  #navigation = new Navigation(this.#board);
  #turntable = createTurntable(this.#board);
  #cut = createCut(this.#board);
  #handles = new Handles(this.#board, this.#navigation, sourcesOf);
  #starts = new Handles(this.#board, this.#navigation, startsOf);
  #inspector = new Inspector(this.#board);
  #legend = createLegend(this.#board);
  #parts = { navigation: this.#navigation, handles: this.#handles, inspector: this.#inspector };
  #toolbar = createToolbar(this.#board, { ...this.#parts, legend: this.#legend });
  #keys = bindKeys(this.#board, this.#parts);
  #ruler = h("div", { class: "sg-figure-ruler" });
  #body = h("div", { class: "sg-figure-body" }, this.#board.node, this.#turntable.node, this.#legend.node);
  #root = h("div", { class: "sg-figure" }, this.#toolbar.node, this.#body, this.#ruler);
  /** @type {Screen} */
  #screen = new Screen(this.#root, () => this.#draw(), [
    this.#body,
    this.#ruler,
    this.#legend.node,
    this.#turntable.node,
  ]);
  /** @type {ReturnType<typeof startCrop> | null} */
  #crop = null;

  /**
   * @param {HTMLElement} host
   * @param {Partial<Options>} [options]
   */
  constructor(host, options = {}) {
    keepFromHost(this.#root);
    this.configure(options);
    this.#updateParts();
    host.append(this.#root);
  }

  /** @returns {View} */
  get view() {
    return this.#board.view;
  }

  /** Whether one of its handles is being dragged. */
  get dragging() {
    return Boolean(this.#board.dragging);
  }

  /** Draws at the next animation frame. @param {Partial<Content>} content */
  show(content) {
    this.#board.show(content);
  }

  /** @param {Partial<Options>} options */
  configure(options) {
    const { label, fill, scale } = Object.assign(this.#board.options, options);
    setAttribute(this.#board.node, "aria-label", label);
    setAttribute(this.#root, "data-fill", fill);
    this.#root.style.setProperty("--scale", String(fill ? scale : 1));
    this.#screen.invalidate();
  }

  /** Replaces the view. What is left out takes its default. @param {unknown} view */
  setView(view) {
    const board = this.#board;
    // Handing back what `onView` gave must not end a flight.
    if (view && view === board.reported) return;
    this.#navigation.stop();
    [board.view, board.reported] = [cleanView(view), view];
    this.#screen.invalidate();
  }

  /** Flies to a position, until the cells there are easy to see. @param {number[]} position */
  zoomTo(position) {
    this.#navigation.zoomTo(position);
  }

  /**
   * Lets the user mark a region of a signal or an image.
   *
   * @returns {Promise<Region | null>} Null if they cancel.
   */
  async chooseRegion() {
    this.#crop?.cancel();
    this.#screen.flush();
    return new Promise((resolve) => {
      const { model, drawing } = this.#board;
      const axes = model?.scene.samples.length;
      if (!drawing.panels.some((panel) => panel.axes.length === axes)) return resolve(null);
      this.#crop = startCrop(this.#board, (region) => {
        this.#crop = null;
        resolve(region);
      });
    });
  }

  /** Reads the custom properties again, after the page has changed its theme. */
  refreshTheme() {
    this.#screen.refreshTheme();
  }

  /** The picture with its legend, less the marks that are switched off. @param {"png" | "svg"} format */
  async toBlob(format) {
    this.#screen.flush();
    const [board, layout, { theme }] = [this.#board, this.#layOut(), this.#screen];
    const { model, view, drawing, options } = board;
    if (!model || !layout) throw new Error("There is no picture to export yet.");
    const title = model.scene.name || options.label;
    const legend = drawing.legend.filter(({ mark }) => !mark || isOn(view, mark));
    return exportPicture(
      { ...layout, title, legend, draw: (pen) => board.draw(pen, model, layout, theme) },
      theme,
      format,
    );
  }

  dispose() {
    this.#screen.dispose();
    this.#crop?.cancel();
    this.#handles.dispose();
    this.#starts.dispose();
    this.#inspector.close();
    this.#navigation.stop();
    this.#root.remove();
  }

  #draw() {
    const [board, layout] = [this.#board, this.#layOut()];
    if (board.model && layout) {
      const { theme, ratio } = this.#screen;
      board.drawing = board.draw(canvasPen(this.#canvas, layout, ratio, theme), board.model, layout, theme);
      setAttribute(this.#canvas, "data-unscaled", ratio === devicePixelRatio && Number.isInteger(ratio));
      this.#legend.update(theme);
      this.#root.style.setProperty("--sg-candidate", theme.candidate);
    } else {
      board.drawing = { panels: [], legend: [] };
      show(this.#legend.node, false);
    }
    this.#updateParts();
  }

  /** Puts the legend where it leaves the largest picture, and fits the picture into the rest. */
  #layOut() {
    const { model, view, options, drawing, marks } = this.#board;
    const width = Math.floor(this.#body.clientWidth);
    if (!model || width < 100) return null;
    const scrolls = !options.fill;
    const height = scrolls
      ? this.#ruler.offsetHeight
      : this.#body.clientHeight - this.#turntable.node.offsetHeight;
    /** @param {number} beside @param {number} below */
    const leaving = (beside, below) =>
      layOut(model, view, {
        width: width - beside,
        height: height - (scrolls ? 0 : below),
        scrolls,
        compact: options.compact,
        lists: marks.lists,
      });
    const cramped = options.fill && height < CRAMPED[options.compact ? "compact" : "alone"];
    const folds = cramped && options.toolbar;
    const side = leaving(LEGEND.width, 0);
    const stands =
      options.legend &&
      model.dimension === 2 &&
      !model.lifted &&
      drawing.legend.length * LEGEND.row <= side.height &&
      side.size >= leaving(0, folds ? 0 : LEGEND.row).size;
    const place = stands ? "side" : folds ? "folded" : cramped ? "row" : "below";
    this.#legend.put(place);
    setAttribute(this.#body, "data-side", stands);
    return stands ? side : leaving(0, folds ? 0 : this.#legend.node.offsetHeight);
  }

  #updateParts() {
    const { node, model, view, options, content } = this.#board;
    show(node, model);
    setAttribute(node, "data-stale", content.stale);
    const pans = options.zoomable && view.zoom > 1;
    setAttribute(
      this.#canvas,
      "data-tool",
      options.splitting ? "split" : model?.guess ? "guess" : pans && "pan",
    );
    const parts = [this.#toolbar, this.#turntable, this.#cut, this.#handles, this.#starts, this.#inspector];
    for (const part of [...parts, this.#keys, this.#crop]) part?.update();
    const under = this.#legend.below && this.#turntable.node.hidden;
    setAttribute(
      this.#body,
      "data-bar",
      under && node.querySelector(".sg-figure-editor:not([data-near])") !== null,
    );
  }
}
