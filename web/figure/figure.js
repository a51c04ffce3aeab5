/**
 * @import { Plan } from "./scheduler.js"
 * @import { Theme } from "./theme.js"
 * @import { Content, Options, Region, View } from "./types.js"
 */
import { h, layOutApart, setAttribute, show } from "../ui/dom.js";
import { Board } from "./board.js";
import { layOut } from "./draw/layout.js";
import { canvasPen, cornersOf, dryPen, loadFonts } from "./draw/pen.js";
import { exportPicture } from "./export.js";
import { startCrop } from "./input/crop.js";
import { Handles } from "./input/handles.js";
import { Inspector } from "./input/inspector.js";
import { bindKeys } from "./input/keyboard.js";
import { createLegend } from "./input/legend.js";
import { Navigation } from "./input/navigation.js";
import { createToolbar } from "./input/toolbar.js";
import { createTurntable } from "./input/turntable.js";
import { Scheduler } from "./scheduler.js";
import { drawInSteps, workOut } from "./staging.js";
import { readTheme, watchDisplay } from "./theme.js";

export { cleanView, DEFAULT_VIEW } from "./view.js";

/** The legend stands beside a single 2D plot from this width on, in a column this wide (see figure.css). */
const SIDE = { from: 620, width: 184 };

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
  #scheduler = new Scheduler(() => this.#plan());
  #board = new Board(() => this.#scheduler.invalidate());
  #canvas = this.#board.node.appendChild(h("canvas", { "aria-hidden": "true" }));
  /** Where a drawing in steps is made. */
  #draft = h("canvas");
  #navigation = new Navigation(this.#board);
  #turntable = createTurntable(this.#board);
  #handles = new Handles(this.#board, this.#navigation);
  #inspector = new Inspector(this.#board);
  #toolbar = createToolbar(this.#board, { navigation: this.#navigation, handles: this.#handles });
  #legend = createLegend(this.#board);
  #ruler = h("div", { class: "sg-figure-ruler" });
  #body = h("div", { class: "sg-figure-body" }, this.#board.node, this.#turntable.node, this.#legend.node);
  #root = h("div", { class: "sg-figure" }, this.#toolbar.node, this.#body, this.#ruler);

  #life = new AbortController();
  /** Sizes as last observed, since measuring while drawing would force a layout. @type {Map<Element, DOMRectReadOnly>} */
  #sizes = new Map();
  #observer = new ResizeObserver((entries) => {
    for (const { target, contentRect } of entries) this.#sizes.set(target, contentRect);
    this.#scheduler.invalidate();
  });

  /** @type {Theme | null} */
  #theme = null;
  /** @type {ReturnType<typeof startCrop> | null} */
  #crop = null;

  /**
   * @param {HTMLElement} host
   * @param {Partial<Options>} [options]
   */
  constructor(host, options = {}) {
    bindKeys(this.#board, {
      navigation: this.#navigation,
      inspector: this.#inspector,
      handles: this.#handles,
    });
    this.configure(options);
    this.#updateParts();
    host.append(this.#root);
    for (const node of [this.#body, this.#ruler, this.#legend.node, this.#turntable.node])
      this.#observer.observe(node);
    watchDisplay(() => this.refreshTheme(), this.#life.signal);
  }

  /** @returns {View} */
  get view() {
    return this.#board.view;
  }

  /** Whether one of its handles is being dragged. */
  get dragging() {
    return Boolean(this.#board.dragging);
  }

  /** Draws at the next animation frame, or for heavy content within a few. @param {Partial<Content>} content */
  show(content) {
    this.#board.show(content);
  }

  /** @param {Partial<Options>} options */
  configure(options) {
    const { label, fill } = Object.assign(this.#board.options, options);
    setAttribute(this.#board.node, "aria-label", label);
    setAttribute(this.#root, "data-fill", fill);
    this.#scheduler.invalidate();
  }

  /** @param {Partial<View>} view */
  setView(view) {
    this.#navigation.stop();
    this.#board.setView(view);
  }

  /** Flies to a position, until the cells there are easy to see. @param {number[]} position */
  zoomTo(position) {
    this.#navigation.zoomTo(position);
  }

  /**
   * Lets the user mark a region of a 1D or 2D scene.
   *
   * @returns {Promise<Region | null>} Null if they cancel.
   */
  async chooseRegion() {
    this.#crop?.cancel();
    this.#scheduler.flush();
    if (this.#board.drawing.panels.length === 0 || this.#board.model?.dimension === 3) return null;
    return new Promise((resolve) => {
      this.#crop = startCrop(this.#board, (region) => {
        this.#crop = null;
        resolve(region);
      });
    });
  }

  /** Reads the custom properties again, after the page has changed its theme. */
  refreshTheme() {
    this.#theme = null;
    this.#scheduler.invalidate();
  }

  /** The picture with its legend. @param {"png" | "svg"} format */
  async toBlob(format) {
    this.#scheduler.flush();
    const layout = this.#layOut();
    if (!layout) throw new Error("There is no picture to export yet.");
    return exportPicture(this.#board, layout, this.#readTheme(), format);
  }

  dispose() {
    this.#life.abort();
    this.#scheduler.dispose();
    this.#crop?.cancel();
    this.#handles.dispose();
    this.#inspector.close();
    this.#navigation.stop();
    this.#observer.disconnect();

    this.#root.remove();
  }

  /** @returns {Plan} */
  #plan() {
    const board = this.#board;
    const layout = this.#layOut();
    if (!board.model || !layout) {
      // Both are slow the first time, and while the solver loads nobody waits for them.
      if (this.#sizes.get(this.#body)?.width) loadFonts(readTheme(this.#root).font);
      return {
        paint: () => {
          board.drawing = { panels: [], legend: [] };
          this.#updateParts();
        },
      };
    }
    const { model } = board;
    const theme = this.#readTheme();
    const draw = board.capture(model, layout, theme);
    const slow = board.slow;
    board.slow = false;
    const [ratio, hasty] = [devicePixelRatio, this.dragging];
    /** @param {HTMLCanvasElement} canvas */
    const open = (canvas) => canvasPen(canvas, layout, ratio, theme, hasty);
    const [canvas, draft] = [this.#canvas, this.#draft];
    const finish = () => {
      setAttribute(this.#body, "data-side", layout.side);
      this.#updateParts();
    };
    // Another scene may come in between two steps, and its drawing is then on the way.
    const outdated = () => board.model?.dimension !== model.dimension;
    const paint = () => {
      board.drawing = draw(open(canvas));
      finish();
    };
    return {
      slow,
      paint,
      *prepared() {
        yield* workOut(() => draw(dryPen(ratio, theme.font)));
        if (!outdated()) paint();
      },
      *steps() {
        const drawing = yield* drawInSteps(draw, dryPen(ratio, theme.font), () => open(draft));
        if (outdated()) return;
        const whole = { x: 0, y: 0, width: draft.width / ratio, height: draft.height / ratio };
        open(canvas).image(() => draft, cornersOf(whole), false);
        yield;
        if (outdated()) return;
        layOutApart(canvas);
        board.drawing = drawing;
        finish();
      },
    };
  }

  #layOut() {
    const { model, view, options } = this.#board;
    /** @param {Element} node */
    const heightOf = (node) => this.#sizes.get(node)?.bottom ?? 0;
    const width = Math.floor(this.#sizes.get(this.#body)?.width ?? 0);
    if (!model || width < 100) return null;
    const side = options.legend && model.dimension === 2 && view.layer !== "panels" && width >= SIDE.from;
    const below = side ? 0 : heightOf(this.#legend.node) + heightOf(this.#turntable.node);
    const height = options.fill ? heightOf(this.#body) - below : heightOf(this.#ruler);
    return {
      ...layOut(model, view, { width: width - (side ? SIDE.width : 0), height, scrolls: !options.fill }),
      side,
    };
  }

  #readTheme() {
    this.#theme ??= readTheme(this.#root);
    return this.#theme;
  }

  #updateParts() {
    const { node, model, view, options } = this.#board;
    show(node, model);
    setAttribute(this.#canvas, "data-pannable", options.zoomable && view.zoom > 1);
    for (const part of [this.#toolbar, this.#turntable, this.#handles, this.#inspector, this.#crop])
      part?.update();
    if (!this.#theme) return;
    this.#legend.update(this.#theme);
    this.#root.style.setProperty("--sg-candidate", this.#theme.candidate);
  }
}
