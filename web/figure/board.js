/**
 * @import { Spike } from "../solver/types.js"
 * @import { Layout } from "./draw/layout.js"
 * @import { Pen } from "./draw/pen.js"
 * @import { Drawing, Heights } from "./draw/stage.js"
 * @import { Group } from "./edits.js"
 * @import { Request } from "./field.js"
 * @import { Cargo, Panel, Pixel } from "./geometry.js"
 * @import { Model } from "./model.js"
 * @import { Theme } from "./theme.js"
 * @import { Content, Options, View } from "./types.js"
 */
import { h } from "../ui/dom.js";
import { dry, pressed } from "./draw/pen.js";
import { patchFor } from "./edits.js";
import { gridFor, resample, Sampler, wholeCertificate } from "./field.js";
import { contains, grow } from "./geometry.js";
import { speaker } from "./labels.js";
import { marksOf } from "./marks.js";
import { buildModel, plane } from "./model.js";
import { briefView, cleanView } from "./view.js";

/** How hard the pen presses for a mark that is lit up, and for the others meanwhile. */
const [LIT, FADED] = [1.6, 0.22];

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
    labels: {},
    editable: true,
    zoomable: true,
    toolbar: true,
    layers: true,
    legend: true,
    omit: [],
    highlight: [],
    fill: false,
    scale: 1,
    compact: false,
    cue: false,
    splitting: false,
    reveal: false,
    separation: false,
    onEdit() {},
    onGuess() {},
    onSplit() {},
    onView() {},
    onAnnounce() {},
  };
  /** @type {Content} */
  content = {
    setup: null,
    frame: null,
    scene: null,
    optimum: null,
    phase: null,
    guess: null,
    found: null,
    stale: false,
  };
  view = cleanView({});
  /** The view as it was last given to the page. @type {unknown} */
  reported = null;
  /** @type {Model | null} */
  model = null;
  /** @type {Drawing} */
  drawing = { panels: [], legend: [] };
  /** The scales of a drag under way, or true where there are none to hold. @type {Heights | boolean} */
  dragging = false;

  #samplers;

  /** @param {() => void} invalidate Asks for a new drawing. */
  constructor(invalidate) {
    this.invalidate = invalidate;
    /** @param {"certificate" | "curve"} question */
    const sampler = (question) => new Sampler((grid) => this.options.solver?.[question](grid), invalidate);
    this.#samplers = { panel: sampler("certificate"), cut: sampler("certificate"), curve: sampler("curve") };
  }

  /** @param {Partial<Content>} content */
  show(content) {
    const kind = () => String([this.model?.dimension, this.model?.scene.kernel.type, !this.model?.guess]);
    const before = kind();
    this.model = buildModel(Object.assign(this.content, content));
    if (!this.model?.frame || kind() !== before)
      for (const one of Object.values(this.#samplers)) one.forget();
    this.invalidate();
  }

  /** A change of view that the user made. @param {Partial<View>} change */
  move(change) {
    this.view = cleanView({ ...this.view, ...change });
    this.invalidate();
    const brief = briefView(this.view);
    this.reported = brief;
    this.options.onView(brief);
  }

  /**
   * @param {Group} group
   * @param {Spike[]} items In place of the group's.
   * @param {boolean} [done]
   */
  edit({ kind, editable }, items, done = true) {
    if (!this.model || !editable) return;
    if (kind === "guess") {
      this.show({ guess: items });
      this.options.onGuess({ spikes: items, done });
      return;
    }
    const patch = patchFor(this.model, kind, items);
    this.show({ scene: { ...this.model.newest, ...patch } });
    this.options.onEdit({ patch, done });
  }

  get marks() {
    return marksOf(this.model, this.view, this.options);
  }

  get say() {
    return speaker(this.options.labels, this.model?.height);
  }

  /** The plane on show. */
  get plane() {
    return this.model ? plane(this.model, this.view) : { axes: [], anchor: [], sliceAxis: 2 };
  }

  /** @param {Cargo} cargo */
  panelsWith(cargo) {
    return this.drawing.panels.filter(({ carries }) => carries?.includes(cargo));
  }

  /** @param {Pixel} pixel */
  panelAt(pixel) {
    return this.drawing.panels.find(({ rect }) => contains(grow(rect, 2), pixel));
  }

  /**
   * Draws a model in the present view.
   *
   * @param {Pen} pen
   * @param {Model} model
   * @param {Layout} layout
   * @param {Theme} theme
   * @returns {Drawing}
   */
  draw(pen, model, { width, height, draw }, theme) {
    const { view, dragging, options, plane } = this;
    const { lists, shows } = this.marks;
    const { highlight } = options;
    const { frame, scene } = model;
    /** @type {(panel: Panel, anchor: number[]) => Request | null} */
    const request = (panel, anchor) =>
      frame && { frame, grid: gridFor(panel, scene.samples), axes: panel.axes, anchor };
    const [none, lit, faded] = [dry(pen), pressed(pen, LIT), pressed(pen, FADED)];
    const drawing = draw({
      pen,
      penFor: (mark) =>
        !shows(mark) ? none : highlight.length === 0 ? pen : highlight.includes(mark) ? lit : faded,
      shows,
      say: this.say,
      theme,
      model,
      view,
      width,
      height,
      ...plane,
      separation: options.separation,
      held: typeof dragging === "object" ? dragging : null,
      certificate: (panel) => this.#certificate(request(panel, plane.anchor), scene.samples),
      along: (panel, point) => this.#samplers.cut.sample(request(panel, point)),
      curve: (panel) => this.#samplers.curve.sample(request(panel, [0])),
    });
    const legend = drawing.legend.filter(
      ({ mark, label }, i, all) =>
        (!mark || lists(mark)) && i === all.findIndex((one) => one.label === label),
    );
    return { ...drawing, legend };
  }

  /**
   * The frame's own samples do for the whole domain, if they resolve the kernel. Anything else is
   * evaluated again.
   *
   * @param {Request | null} request
   * @param {number[]} samples
   */
  #certificate(request, samples) {
    if (!request) return null;
    const { frame, grid, axes, anchor } = request;
    const whole = wholeCertificate(frame, axes, anchor);
    const enough = whole.size.every((size, i) => size >= Math.min(3 * (samples[i] ?? 0), grid.size[i]));
    if (this.view.zoom === 1 && anchor.length < 3 && enough) return whole;
    return this.#samplers.panel.sample(request) ?? resample(whole, grid);
  }
}
