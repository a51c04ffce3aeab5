// One panel over two axes of the domain: all of a 2D scene, or a slice of a 3D one.

/**
 * @import { Spike } from "../../solver/types.js"
 * @import { Panel, Rect } from "../geometry.js"
 * @import { DataLayer, Model } from "../model.js"
 * @import { Shading } from "./shading.js"
 * @import { Drawing, LegendEntry, Stage } from "./stage.js"
 */
import { leastIndex, range } from "d3-array";
import { sliceOf } from "../field.js";
import { bottom, grow, place, regionRect, right, Scale, viewScale } from "../geometry.js";
import { frequencyOf, rangeOf, samplesOf } from "../model.js";
import {
  drawBottomTicks,
  drawDomainAxes,
  drawLeftTicks,
  drawScaleBar,
  drawTitle,
  frequencyTicks,
} from "./axes.js";
import { drawBounds, drawColourBar, drawField, drawSamples } from "./heat.js";
import { boxSwatch } from "./legend.js";
import { drawLevels, excessEntry, levelEntries } from "./levels.js";
import { cellEntries, drawCorners, drawMesh } from "./mesh.js";
import { drawMethod, methodEntries } from "./method.js";
import { drawFileMarks, drawMisfits, drawPeak, drawSeparation } from "./notes.js";
import { outlineOf } from "./pen.js";
import { BOUND_SHADING, certificateShading, dataShading, relief } from "./shading.js";
import { drawSources, sourceEntries, sourceGlyphs } from "./sources.js";
import { drawWeights } from "./weights.js";

/**
 * `blurred` and `recovery` are the halves of the overview: the data with the true sources alone,
 * and the certificate with all that the solver did.
 *
 * @typedef {DataLayer | "certificate" | "bound" | "blurred" | "recovery"} PlaneLayer
 */

/** @typedef {"all" | "bottom" | "none"} Ticks A panel without any has no colour bar either. */

/** How far outside the whole domain a true source is still drawn. */
export const OVERHANG = 34;

/**
 * Draws one layer with the cells and sources over it.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {PlaneLayer} layer
 * @param {Ticks} ticks
 * @returns {Drawing}
 */
export function drawPlane(stage, rect, layer, ticks) {
  const { pen, theme, model, view, axes, anchor, say } = stage;
  const solved = layer === "certificate" || layer === "bound" || layer === "recovery";
  /** @type {(shading: Shading | null, name?: string) => void} */
  const head = (shading, name) => {
    const taken = drawTitle(stage, rect, titleOf(stage, layer), ticks === "none" ? 11 : 13);
    if (shading && ticks !== "none") drawColourBar(stage, rect, shading, taken, name);
  };
  if (model.fourier && !solved) {
    head(drawSpectrum(stage, rect, layer, ticks));
    return { panels: [], legend: [] };
  }
  const lag = lagOf(model);
  const y = model.image
    ? viewScale(view, 1, rect.y, bottom(rect))
    : viewScale(view, 1, bottom(rect), rect.y, lag);
  /** @type {Panel} */
  const panel = { rect, x: viewScale(view, 0, rect.x, right(rect)), y, axes, lag, carries: ["sources"] };
  const domain = regionRect(panel, { lo: anchor.map(() => 0), hi: anchor.map(() => 1) });
  const meshed = solved || (layer !== "blurred" && !model.lifted);
  const legend = sourceEntries(stage);
  if (meshed) {
    panel.carries?.push("cells", "starts");
    legend.push(...methodEntries(stage), ...cellEntries(stage));
  }

  if (solved) {
    const bounds = (layer === "bound" || model.phase === "bound") && !model.guess;
    const drawn = bounds ? drawCellBounds(stage, panel, domain) : drawCertificate(stage, panel, domain);
    head(drawn.shading, layer !== "recovery" ? "" : bounds ? say("bound") : say("axis.certificate"));
    legend.push(...drawn.legend);
  } else {
    const covered = model.image ? regionRect(panel, imageRegion(model.setup.positions)) : domain;
    head(drawData(stage, panel, covered, layer, model.setup.positions));
    drawMisfits(stage, panel);
    // Ink would vanish on the far end of an image's greys. Its cells come forward as one zooms in.
    const [strength, colour] = model.image
      ? [Math.min(0.25 + 0.35 * view.zoom, 1.8), theme.negative]
      : [0.7, theme.ink];
    if (meshed) pen.clip(domain, () => drawMesh(stage, panel, { strength, colour }));
  }
  // A heat map is not listed, unless it was switched off in another view and needs a way back.
  const mark = solved ? "certificate" : layer === "fit" || layer === "background" ? layer : "data";
  if (view.hidden.includes(mark))
    legend.push({ mark, label: say(mark), swatch: boxSwatch(theme.muted, 0.4) });
  pen.boxes(outlineOf(domain), theme.muted, 0.7);
  if (ticks !== "none") drawDomainAxes(stage, panel, ticks === "all");
  drawMarks(stage, panel, layer, meshed);
  if (model.scene.samples.length > 1) drawScaleBar(stage, panel, bottom(rect) - 16);
  return { panels: [panel], legend };
}

/**
 * @param {Stage} stage
 * @param {PlaneLayer} layer
 */
function titleOf({ model, say }, layer) {
  if (layer === "blurred")
    return say(model.fourier ? "title.fourier" : model.measured ? "title.measurements" : "title.blurred");
  if (layer === "measurements" && model.fourier) return say("title.fourier");
  if (layer === "bound" || (layer === "certificate" && model.phase === "bound"))
    return say(model.scene.selector === "ideal" ? "bound.heuristic" : "title.bound");
  if (layer !== "recovery") return say(`title.${layer}`);
  if (model.scene.samples.length === 1) return say(model.curve ? "title.neurons" : "title.lines");
  return say(model.guess ? "title.guess" : "title.recovery");
}

/** A long spectrum is zoomed until a few lines are left, and only then do their widths follow. @param {Model} model */
function lagOf({ scene: { kernel } }) {
  return kernel.widths ? Math.max(1, 0.1 / Math.max(...kernel.widths)) : 1;
}

/**
 * The sources, and all else that is not part of the field.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {PlaneLayer} layer
 * @param {boolean} meshed
 */
function drawMarks(stage, panel, layer, meshed) {
  const { pen, model, view, anchor, sliceAxis } = stage;
  const { rect } = panel;
  /** @param {number[]} position */
  const project = (position) => place(panel, { position, weight: 0 });
  /** @param {Spike} spike */
  const offSlice = ({ position }) =>
    model.dimension === 3 && meshed && Math.abs(position[sliceAxis] - anchor[sliceAxis]) > 0.04;
  const paired = layer === "recovery" && stage.paired;
  const sight =
    view.zoom === 1 && view.layer !== "panels" && !model.lifted && !paired ? grow(rect, OVERHANG) : rect;
  const glyphs = sourceGlyphs(stage, grow(sight, 1), ({ position }) => project(position), offSlice);
  if (layer === "blurred" && !model.atoms) glyphs.recovered = glyphs.optimum = [];
  pen.clip(grow(sight, view.zoom === 1 ? 12 : 0), () => {
    if (meshed) drawCorners(stage, panel);
    if (meshed && model.dimension === 2) drawMethod(stage, rect, project);
    drawFileMarks(
      stage,
      rect,
      project,
      model.scene.samples.length > 1 ? ({ position }) => project(position) : null,
    );
    drawSources(stage, glyphs);
  });
  if (layer !== "blurred") drawPeak(stage, rect, project);
  const taken = paired ? [] : drawSeparation(stage, rect, project);
  // Each number is written once: the truth beside the data, and the answer beside the certificate.
  if (model.scene.samples.length > 1 || model.curve)
    drawWeights(stage, rect, glyphs, { truth: !paired, taken });
}

/**
 * What an image's pixels cover; the domain may have a margin around them.
 *
 * @param {Float64Array[]} positions
 */
function imageRegion(positions) {
  const ends = positions.map((centres) => {
    const [first, last] = rangeOf(centres);
    const half = centres.length > 1 ? (last - first) / (centres.length - 1) / 2 : 0.5;
    return [Math.max(0, first - half), Math.min(1, last + half)];
  });
  return { lo: ends.map(([lo]) => lo), hi: ends.map(([, hi]) => hi) };
}

/**
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Rect} domain
 * @returns {{shading: Shading | null, legend: LegendEntry[]}}
 */
function drawCertificate(stage, panel, domain) {
  const { oneSided } = stage.model;
  const field = stage.certificate(panel);
  const shape = field ? relief(field.values, oneSided) : { depth: 1, least: 0, peak: 1 };
  const shading = certificateShading(shape, oneSided);
  const shown = stage.shows("certificate");
  if (field) {
    stage.pen.clip(domain, () => {
      drawField(stage, field, shading, (x, y) => [panel.x.pixel(x), panel.y.pixel(y)]);
      drawMesh(stage, panel);
      if (shown) drawLevels(stage, panel, field, shape);
    });
  }
  return shown
    ? { shading, legend: [excessEntry(stage), ...levelEntries(stage, shape.depth)] }
    : { shading: null, legend: [] };
}

/**
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Rect} domain
 * @returns {{shading: Shading, legend: LegendEntry[]}}
 */
function drawCellBounds(stage, panel, domain) {
  stage.pen.clip(domain, () => {
    drawBounds(stage, panel, domain);
    drawMesh(stage, panel, { tinted: false });
  });
  const swatch = boxSwatch(stage.theme.excess, 0.3);
  return {
    shading: BOUND_SHADING,
    legend: [
      {
        label: stage.say(stage.model.scene.selector === "ideal" ? "excess" : "bound.over"),
        mark: "bound",
        swatch,
      },
    ],
  };
}

/**
 * Data, fit and background share their colours, so that they can be compared.
 *
 * @param {Stage} stage
 * @param {Omit<Panel, "axes">} panel
 * @param {Rect} domain
 * @param {DataLayer | "blurred"} layer
 * @param {ArrayLike<number>[]} positions Of the samples, per axis.
 */
function drawData(stage, { x, y }, domain, layer, positions) {
  const { model, axes, anchor } = stage;
  const given = layer === "blurred" || layer === "measurements";
  const all = samplesOf(model, given ? "measurements" : layer);
  if (!all) return null;
  const shading =
    layer === "residual"
      ? dataShading(rangeOf(all), { diverging: true })
      : dataShading(rangeOf(model.inliers), { grey: model.image });
  const nearest = positions.map((along, axis) =>
    axes.includes(axis) ? 0 : (leastIndex(Array.from(along, (z) => Math.abs(z - anchor[axis]))) ?? 0),
  );
  const values = sliceOf(all, model.scene.samples, axes, nearest);
  const samples = { values, positions: axes.map((axis) => positions[axis]), x, y };
  drawSamples(stage.penFor(given ? "data" : layer), stage.theme, domain, samples, shading);
  return shading;
}

/**
 * Fourier coefficients have no place in the domain, so they get axes of their own.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {DataLayer | "blurred"} layer
 * @param {Ticks} ticks
 */
function drawSpectrum(stage, rect, layer, ticks) {
  const { samples } = stage.model.scene;
  const [across, up] = stage.axes.map((axis) => samples[axis] / 2);
  const x = new Scale(-across, across, rect.x, right(rect));
  const y = new Scale(-up, up, bottom(rect), rect.y);
  const frequencies = samples.map((count) => range(count).map(frequencyOf));
  const shading = drawData(stage, { rect, x, y }, rect, layer, frequencies);
  const label = stage.say("axis.frequency");
  stage.pen.boxes(outlineOf(rect), stage.theme.muted, 0.7);
  if (ticks !== "none") drawBottomTicks(stage, rect, frequencyTicks(x), label);
  if (ticks === "all") drawLeftTicks(stage, rect, frequencyTicks(y), { label });
  return shading;
}
