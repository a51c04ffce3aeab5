// Which panels a scene gets, and where.

/**
 * @import { Rect } from "../geometry.js"
 * @import { Model } from "../model.js"
 * @import { View } from "../types.js"
 * @import { Drawing, Stage } from "./stage.js"
 */
import { sum } from "d3-array";
import { bottom, clamp, right, viewScale } from "../geometry.js";
import { drawDomainAxes, drawScaleBar } from "./axes.js";
import { boundEntries, drawBound } from "./bound.js";
import { drawCube } from "./cube.js";
import { traceSpans } from "./lattice.js";
import { cellEntries } from "./mesh.js";
import { methodEntries } from "./method.js";
import { drawPlane } from "./plane.js";
import { drawCoefficients, drawResidual, drawSignal, showsResidual, signalEntries } from "./signal.js";
import { sourceEntries } from "./sources.js";
import { drawTree, drawVertices } from "./tree.js";

/**
 * @typedef {object} Layout
 * @property {number} width
 * @property {number} height
 * @property {(stage: Stage) => Drawing} draw
 */

/** @typedef {{width: number, height: number, scrolls: boolean}} Space */

/**
 * Fits a scene's panels into a width and, unless that would make them too small, into a height.
 *
 * @param {Model} model
 * @param {View} view
 * @param {Space} space
 * @returns {Layout}
 */
export function layOut(model, view, space) {
  return model.dimension === 1 ? lineLayout(model, view, space) : planeLayout(model, view, space);
}

/**
 * @param {Model} model
 * @param {View} view
 * @param {Space} space
 * @returns {Layout}
 */
function lineLayout(model, view, { width, height: most, scrolls }) {
  const alone = view.layer === "measurements" || view.layer === "fit";
  const height = Math.floor(
    Math.max(model.fourier ? 420 : 300, Math.min(most, clamp(0.7 * width, scrolls ? 440 : 490, 700))),
  );
  const stack = model.fourier ? [20, 24, 38, 18] : model.spline ? [54, 27, 19] : [39, 43, 18];
  const shares = alone ? stack.slice(0, -2) : stack;
  const above = shares.map((_, i) => (i === 0 ? 22 : model.fourier && i === 1 ? 58 : 32));
  const room = height - sum(above) - (model.units[0].label ? 38 : 22);
  const left = model.measured && !model.spline ? 52 : 40;
  let y = 0;
  const rects = shares.map((share, i) => {
    const rect = {
      x: left,
      y: y + above[i],
      width: width - left - 14,
      height: Math.floor((room * share) / sum(shares)),
    };
    y = rect.y + rect.height;
    return rect;
  });
  return { width, height, draw: (stage) => drawLine(stage, rects) };
}

/**
 * @param {Stage} stage
 * @param {Rect[]} rects
 * @returns {Drawing}
 */
function drawLine(stage, rects) {
  const { model, view } = stage;
  const [upper, central, lower] = rects.slice(model.fourier ? 1 : 0);
  const x = viewScale(view, 0, upper.x, right(upper));
  const spans = model.frame ? traceSpans(model.frame, x) : [];
  if (model.fourier) drawCoefficients(stage, rects[0]);
  if (!lower) drawVertices(stage, upper, x, spans);
  const { panel, heights } = drawSignal(stage, upper, x);
  const panels = [panel];
  const legend = [...sourceEntries(stage), ...signalEntries(stage), ...methodEntries(stage)];
  if (lower) {
    const bound = model.fourier || !showsResidual(view);
    panels.push(bound ? drawBound(stage, central, x, spans) : drawResidual(stage, central, x));
    panels.push(drawTree(stage, lower, x, spans));
    if (bound) legend.push(...boundEntries(stage));
  }
  drawDomainAxes(stage, panels[panels.length - 1]);
  drawScaleBar(stage, panel, upper.y - 11);
  return { panels, heights, legend: [...legend, ...cellEntries(stage).slice(0, lower ? undefined : 1)] };
}

/**
 * Width over height of the domain, such that a round source looks round.
 *
 * @param {Model} model
 */
function aspectOf({ dimension, image, units, scene }) {
  const { sigma } = scene.kernel;
  if (dimension === 3) return 1;
  const ratio = image
    ? Math.abs(units[0].length / units[1].length)
    : Array.isArray(sigma)
      ? sigma[1] / sigma[0]
      : 1;
  return clamp(ratio || 1, 1 / 6, 6);
}

/** @typedef {{left: number, right: number, top: number, bottom: number, between: number}} Margins */

/**
 * Equal panels in so many columns.
 *
 * @param {{width: number, height: number, aspect: number, margin: Margins}} room
 * @param {number} count
 * @param {number} columns
 * @returns {Rect[]}
 */
function inColumns({ width, height, aspect, margin }, count, columns) {
  const around = margin.top + margin.bottom;
  const wide = (width - margin.left - margin.right - (columns - 1) * margin.between) / columns;
  const tall = Math.max(140, height / Math.ceil(count / columns) - around);
  const side = Math.floor(Math.max(40, Math.min(wide, tall * aspect)));
  const size = { width: side, height: Math.round(side / aspect) };
  return Array.from({ length: count }, (_, i) => ({
    x: margin.left + (i % columns) * (side + margin.between),
    y: margin.top + Math.floor(i / columns) * (size.height + around),
    ...size,
  }));
}

/**
 * One large panel with two small ones beside it.
 *
 * @param {Parameters<typeof inColumns>[0]} room
 * @returns {Rect[]}
 */
function withInsets(room) {
  const { aspect, margin } = room;
  const around = margin.top + margin.bottom;
  const fixed = margin.left + margin.right;
  const width = fixed + (room.width - fixed - margin.between + (aspect * around) / 2) / 1.5;
  const [large] = inColumns({ ...room, width }, 1, 1);
  const height = Math.floor((large.height - around) / 2);
  const small = { x: right(large) + margin.between, width: Math.floor(height * aspect), height };
  return height < 150 ? [] : [large, { ...small, y: large.y }, { ...small, y: bottom(large) - height }];
}

/**
 * Takes the arrangement whose first panel is largest.
 *
 * @param {Model} model
 * @param {View} view
 * @param {Space} space
 * @returns {Layout}
 */
function planeLayout(model, view, { width, height, scrolls }) {
  const cube = model.dimension === 3;
  /** @type {Parameters<typeof drawPlane>[2][]} */
  const three = cube ? ["measurements"] : ["measurements", "fit", "residual"];
  const layers = view.layer === "panels" ? three : [view.layer];
  const count = layers.length + Number(cube);
  const named = cube || model.fourier || model.units.some(({ label }) => label);
  const margin = {
    left: named ? 46 : width > 480 ? 42 : 34,
    right: 10,
    top: 34,
    bottom: named ? 38 : 24,
    between: cube ? 50 : 18,
  };
  const room = { width, height, margin, aspect: aspectOf(model) };
  const rects = [
    // On a phone, a column may run past the height rather than shrink.
    inColumns(scrolls && width < 520 ? { ...room, height: count * height } : room, count, 1),
    inColumns(cube ? { ...room, margin: { ...margin, left: 8 } } : room, count, count),
    count === 3 ? withInsets(room) : [],
  ].reduce((best, other) => (count > 1 && other[0]?.width > best[0].width ? other : best));
  const last = rects[count - 1];
  return {
    width: right(last) + margin.right,
    height: bottom(last) + margin.bottom,
    draw(stage) {
      const planes = layers.map((layer, i) => {
        const rect = rects[i + Number(cube)];
        return drawPlane(stage, rect, layer, i === 0 || rect.x === margin.left);
      });
      const panels = planes.flatMap(({ panel }) => panel ?? []);
      if (!cube) return { panels, legend: planes[0].legend };
      const turnable = { ...rects[0], height: rects[0].height + margin.bottom - 8 };
      drawCube(stage, turnable, panels[0] ?? null);
      return { panels, legend: planes[0].legend, cube: turnable };
    },
  };
}
