/**
 * @import { Spike } from "../solver/types.js"
 * @import { Layout } from "./draw/layout.js"
 * @import { Pen } from "./draw/pen.js"
 * @import { Drawing, Heights } from "./draw/stage.js"
 * @import { Field } from "./field.js"
 * @import { Panel, Pixel } from "./geometry.js"
 * @import { Model } from "./model.js"
 * @import { Theme } from "./theme.js"
 * @import { Content, Options, View } from "./types.js"
 */
import { h } from "../ui/dom.js";
import { patchFor } from "./edits.js";
import { resample, Sampler, wholeCertificate } from "./field.js";
import { clamp, contains, domainScales, grow, visibleRegion } from "./geometry.js";
import { buildModel, plane } from "./model.js";
import { cleanView } from "./view.js";

/** Cells and samples together from which a run takes more than a frame to draw. */
const LARGE = 20_000;

/**
 * What the parts of a figure share: the content, the view, and where the last drawing put things.
 * They change it through `move` and `edit`, which tell the page.
 */
export class Board {
  /** The element that holds the canvas and whatever lies over it. */
  node = h("div", { class: "sg-figure-picture", role: "application", tabindex: 0 });
  /** @type {Options} */
  options = {
    solver: null,
    label: "The run",
    editable: true,
    zoomable: true,
    toolbar: true,
    legend: true,
    omit: [],
    fill: false,
    onEdit() {},
    onView() {},
    onAnnounce() {},
  };
  view = cleanView({});
  /** @type {Model | null} */
  model = null;
  /** @type {Drawing} */
  drawing = { panels: [], legend: [] };
  /** The scales of a drag under way, or true where there are none to hold. @type {Heights | boolean} */
  dragging = false;
  /** Whether the next drawing will be slow: of a new large run, or the first of its kind. */
  fresh = false;

  /** @type {Content} */
  #content = { setup: null, frame: null, scene: null, optimum: null };
  #certificate;
  #curve;

  /** @param {() => void} invalidate Asks for a new drawing. */
  constructor(invalidate) {
    this.invalidate = invalidate;
    this.#certificate = new Sampler((grid) => this.options.solver?.certificate(grid), invalidate);
    this.#curve = new Sampler((grid) => this.options.solver?.curve(grid), invalidate);
  }

  /** @param {Partial<Content>} content */
  show(content) {
    const before = this.model;
    this.model = buildModel(Object.assign(this.#content, content));
    const kind = (/** @type {Model | null} */ model) => String([model?.dimension, model?.scene.kernel.type]);
    if (!this.model?.frame || kind(before) !== kind(this.model)) {
      this.#certificate.forget();
      this.#curve.forget();
    }
    const { frame } = this.model ?? {};
    const large = frame && frame !== before?.frame && frame.flags.length + frame.fit.length > LARGE;
    this.fresh ||= Boolean(large) || kind(before) !== kind(this.model) || (!before?.frame && Boolean(frame));
    this.invalidate();
  }

  /** @param {Partial<View>} change */
  setView(change) {
    this.view = cleanView({ ...this.view, ...change });
    this.invalidate();
  }

  /** A change of view that the user made. @param {Partial<View>} change */
  move(change) {
    this.setView(change);
    this.options.onView(this.view);
  }

  /** Spikes that come with given data are only scored against, so there is no point in moving them. */
  get editable() {
    return this.options.editable && this.model !== null && (this.model.spline || !this.model.measured);
  }

  /**
   * @param {Spike[]} handles
   * @param {boolean} [done]
   */
  edit(handles, done = true) {
    if (!this.model || !this.editable) return;
    const patch = patchFor(this.model, handles);
    this.show({ scene: { ...this.model.newest, ...patch } });
    this.options.onEdit({ patch, done });
  }

  /** A point in the plane on show. */
  get anchor() {
    return this.model ? plane(this.model, this.view).anchor : [];
  }

  /** @param {Pixel} pixel */
  panelAt(pixel) {
    return this.drawing.panels.find(({ rect }) => contains(grow(rect, 2), pixel));
  }

  /**
   * @param {Model} model
   * @param {Layout} layout
   * @param {Pen} pen
   * @param {Theme} theme
   */
  draw(model, { width, height, draw }, pen, theme) {
    const { view, dragging } = this;
    const drawing = draw({
      ...plane(model, view),
      pen,
      theme,
      model,
      view,
      width,
      height,
      held: typeof dragging === "object" ? dragging : null,
      shows: (mark) => !view.hidden.includes(mark),
      certificate: (panel) => this.#sampleCertificate(model, panel),
      curve: (panel) => model.frame && this.#curve.sample(this.#request(model.frame, panel)),
    });
    return {
      ...drawing,
      legend: drawing.legend.filter(({ mark }) => !mark || !this.options.omit.includes(mark)),
    };
  }

  /**
   * The frame's own samples do for the whole domain, if they resolve the kernel. Anything else is
   * evaluated again.
   *
   * @param {Model} model
   * @param {Panel} panel
   * @returns {Field | null}
   */
  #sampleCertificate({ frame, dimension, scene }, panel) {
    if (!frame) return null;
    const request = this.#request(frame, panel);
    const whole = wholeCertificate(frame, request.axes, request.anchor);
    if (this.view.zoom === 1 && dimension < 3) {
      const enough = whole.size.every(
        (size, i) => size >= Math.min(3 * scene.samples[i], request.grid.size[i]),
      );
      if (enough) return whole;
    }
    return this.#certificate.sample(request) ?? resample(whole, request.grid);
  }

  /**
   * @param {NonNullable<Model["frame"]>} frame
   * @param {Panel} panel
   */
  #request(frame, panel) {
    const samples = this.model?.scene.samples ?? [];
    const size = domainScales(panel).map(({ start, end }, i) => {
      const [pixels, inView] = [Math.abs(end - start), samples[panel.axes[i]] / this.view.zoom];
      if (panel.axes.length === 1) return Math.ceil(clamp(3 * inView, pixels, 4 * pixels));
      return Math.ceil(clamp(3 * inView, Math.min(pixels / 3, 129), Math.min(pixels, 300))) + 1;
    });
    return { frame, grid: { ...visibleRegion(panel), size }, axes: panel.axes, anchor: this.anchor };
  }
}
