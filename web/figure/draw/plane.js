// The 2D view, which is also the slice of the 3D one.

/**
 * @import { Spike } from "../../solver/types.js"
 * @import { Panel, Rect } from "../geometry.js"
 * @import { LegendEntry, Stage } from "./stage.js"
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
  SPECTRUM,
} from "./axes.js";
import { drawColourBar, drawField, drawSamples } from "./heat.js";
import { drawLevels, excessEntry, levelEntries } from "./levels.js";
import { cellEntries, drawMesh } from "./mesh.js";
import { drawMethodPoints, drawTrials, methodEntries } from "./method.js";
import { outlineOf } from "./pen.js";
import { certificateShading, dataShading, relief } from "./shading.js";
import { drawSources, sourceEntries, sourceGlyphs } from "./sources.js";
import { drawWeights } from "./weights.js";

/** @typedef {"measurements" | "fit" | "residual"} DataLayer */

const TITLES = { measurements: "Data", fit: "Fit", residual: "Residual" };

/** How far outside the whole domain a true source is still drawn. */
export const OVERHANG = 34;

/**
 * Draws one layer with the cells and sources over it.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {DataLayer | "certificate"} layer
 * @param {boolean} withLeft Whether it has ticks of its own on the left.
 * @returns {{panel: Panel | null, legend: LegendEntry[]}}
 */
export function drawPlane(stage, rect, layer, withLeft) {
  const { pen, theme, model, view, axes, anchor } = stage;
  if (model.fourier && layer !== "certificate") {
    drawSpectrum(stage, rect, layer, withLeft);
    return { panel: null, legend: [] };
  }
  const [top, low] = [rect.y, bottom(rect)];
  const y = model.image ? viewScale(view, 1, top, low) : viewScale(view, 1, low, top);
  const panel = { rect, x: viewScale(view, 0, rect.x, right(rect)), y, axes };
  const domain = regionRect(panel, { lo: anchor.map(() => 0), hi: anchor.map(() => 1) });
  const legend = [...sourceEntries(stage), ...methodEntries(stage), ...cellEntries(stage)];

  if (layer === "certificate") {
    legend.push(excessEntry(stage), ...levelEntries(stage, drawCertificate(stage, panel, domain)));
  } else {
    drawTitle(stage, rect, TITLES[layer], 13);
    const covered = model.image ? regionRect(panel, imageRegion(model.setup.positions)) : domain;
    drawData(stage, panel, covered, layer, model.setup.positions);
    // Ink would vanish on the far end of an image's greys. Its cells come forward as one zooms in.
    const [strength, colour] = model.image
      ? [Math.min(0.25 + 0.35 * view.zoom, 1.8), theme.negative]
      : [0.7, theme.ink];
    pen.clip(domain, () => drawMesh(stage, panel, strength, colour));
  }
  pen.boxes(outlineOf(domain), theme.muted, 0.7);
  drawDomainAxes(stage, panel, withLeft);

  /** @param {Spike} spike */
  const project = (spike) => place(panel, spike);
  /** @param {Spike} spike */
  const offSlice = ({ position }) =>
    model.dimension === 3 && Math.abs(position[view.sliceAxis] - anchor[view.sliceAxis]) > 0.04;
  const sight = view.zoom === 1 && view.layer !== "panels" ? grow(rect, OVERHANG) : rect;
  const glyphs = sourceGlyphs(stage, grow(sight, 1), project, offSlice);
  pen.clip(grow(sight, view.zoom === 1 ? 6 : 0), () => {
    if (model.dimension === 2) {
      drawTrials(stage, rect, (position) => project({ position, weight: 0 }));
      drawMethodPoints(stage, rect, project);
    }
    drawSources(stage, glyphs);
  });
  drawWeights(stage, rect, glyphs.truth, glyphs.recovered);
  drawScaleBar(stage, panel, bottom(rect) - 16);
  return { panel, legend };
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
 * @returns {number} How far below 1 the colours reach.
 */
function drawCertificate(stage, panel, domain) {
  const field = stage.certificate(panel);
  const shape = field ? relief(field.values, stage.model.oneSided) : { depth: 1, least: 0, peak: 1, sign: 1 };
  const shading = certificateShading(shape);
  drawTitle(stage, panel.rect, `Certificate ${shape.depth < 1 ? stage.model.height : "η"}`, 13);
  drawColourBar(stage, panel.rect, shading);
  if (field) {
    stage.pen.clip(domain, () => {
      drawField(stage, field, shading, (x, y) => [panel.x.pixel(x), panel.y.pixel(y)]);
      drawMesh(stage, panel);
      drawLevels(stage, panel, field, shape.depth);
    });
  }
  return shape.depth;
}

/**
 * Data and fit share their colours, so that they can be compared.
 *
 * @param {Stage} stage
 * @param {Omit<Panel, "axes">} panel
 * @param {Rect} domain
 * @param {DataLayer} layer
 * @param {ArrayLike<number>[]} positions Of the samples, per axis.
 */
function drawData(stage, { rect, x, y }, domain, layer, positions) {
  const { model, axes, anchor } = stage;
  const all = samplesOf(model, layer);
  if (!all) return;
  const shading =
    layer === "residual"
      ? dataShading(rangeOf(all), { diverging: true })
      : dataShading(rangeOf(model.setup.measurements), { grey: model.image });
  const nearest = anchor.map((at, axis) =>
    axes.includes(axis) ? 0 : (leastIndex(Array.from(positions[axis], (z) => Math.abs(z - at))) ?? 0),
  );
  const values = sliceOf(all, model.scene.samples, axes, nearest);
  drawSamples(stage, domain, { values, positions: axes.map((axis) => positions[axis]), x, y }, shading);
  drawColourBar(stage, rect, shading);
}

/**
 * Fourier coefficients have no place in the domain, so they get axes of their own.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {DataLayer} layer
 * @param {boolean} withLeft
 */
function drawSpectrum(stage, rect, layer, withLeft) {
  const { samples } = stage.model.scene;
  const [across, up] = stage.axes.map((axis) => samples[axis] / 2);
  const x = new Scale(-across, across, rect.x, right(rect));
  const y = new Scale(-up, up, bottom(rect), rect.y);
  const frequencies = samples.map((count) => range(count).map(frequencyOf));
  drawTitle(stage, rect, `${TITLES[layer]}${rect.width > 300 ? ": Fourier coefficients" : ""}`, 13);
  drawData(stage, { rect, x, y }, rect, layer, frequencies);
  stage.pen.boxes(outlineOf(rect), stage.theme.muted, 0.7);
  drawBottomTicks(stage, rect, frequencyTicks(x), SPECTRUM);
  if (withLeft) drawLeftTicks(stage, rect, frequencyTicks(y), { label: SPECTRUM });
}
