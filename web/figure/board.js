/**
 * @import { Frame, Spike } from "../solver/types.js"
 * @import { Layout } from "./draw/layout.js"
 * @import { Pen } from "./draw/pen.js"
 * @import { Drawing, Heights, Stage } from "./draw/stage.js"
 * @import { Request } from "./field.js"
 * @import { Panel, Pixel } from "./geometry.js"
 * @import { Model } from "./model.js"
 * @import { Theme } from "./theme.js"
 * @import { Content, Options, View } from "./types.js"
 */
import { h } from "../ui/dom.js";
import { patchFor } from "./edits.js";
import { gridFor, resample, Sampler, wholeCertificate } from "./field.js";
import { contains, grow } from "./geometry.js";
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
  /** Whether the next drawing has much to work out: a large run's, or the first of its kind. */
  slow = false;

  /** @type {Content} */
  #content = { setup: null, frame: null, scene: null, optimum: null };
  #certificate;
  #curve;

  /** @param {() => void} invalidate Asks for a new drawing. */
  constructor(invalidate) {
    this.invalidate = invalidate;
    const onSamples = () => {
      this.slow ||= this.#large;
      invalidate();
    };
    this.#certificate = new Sampler((grid) => this.options.solver?.certificate(grid), onSamples);
    this.#curve = new Sampler((grid) => this.options.solver?.curve(grid), onSamples);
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
    const frame = this.model?.frame;
    const first =
      kind(before) !== kind(this.model) ||
      String(before?.scene.samples) !== String(this.model?.scene.samples) ||
      !before?.frame;
    this.slow ||= frame !== before?.frame && (first || this.#large);
    this.invalidate();
  }

  /** @param {Partial<View>} change */
  setView(change) {
    this.view = cleanView({ ...this.view, ...change });
    this.slow ||= this.#large;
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

  get #large() {
    const frame = this.model?.frame;
    return Boolean(frame && frame.flags.length + frame.fit.length > LARGE);
  }

  /**
   * The drawing of a model in the present view, for any pen.
   *
   * @param {Model} model
   * @param {Layout} layout
   * @param {Theme} theme
   * @returns {(pen: Pen) => Drawing}
   */
  capture(model, { width, height, draw }, theme) {
    const { view, dragging } = this;
    const { frame } = model;
    const { axes, anchor } = plane(model, view);
    /** @type {(frame: Frame, panel: Panel) => Request} */
    const request = (frame, panel) => ({ frame, grid: gridFor(panel, model.scene.samples), axes, anchor });
    /** @type {Omit<Stage, "pen">} */
    const stage = {
      theme,
      model,
      view,
      width,
      height,
      axes,
      anchor,
      held: typeof dragging === "object" ? dragging : null,
      shows: (mark) => !view.hidden.includes(mark),
      certificate: (panel) =>
        frame && this.#sampleCertificate(request(frame, panel), view.zoom, model.scene.samples),
      curve: (panel) => frame && this.#curve.sample(request(frame, panel)),
    };
    return (pen) => {
      const drawing = draw({ ...stage, pen });
      const legend = drawing.legend.filter(({ mark }) => !mark || !this.options.omit.includes(mark));
      return { ...drawing, legend };
    };
  }

  /**
   * The frame's own samples do for the whole domain, if they resolve the kernel. Anything else is
   * evaluated again.
   *
   * @param {Request} request
   * @param {number} zoom
   * @param {number[]} samples
   */
  #sampleCertificate(request, zoom, samples) {
    const { frame, grid, axes, anchor } = request;
    const whole = wholeCertificate(frame, axes, anchor);
    const enough = whole.size.every((size, i) => size >= Math.min(3 * samples[i], grid.size[i]));
    if (zoom === 1 && samples.length < 3 && enough) return whole;
    return this.#certificate.sample(request) ?? resample(whole, grid);
  }
}
