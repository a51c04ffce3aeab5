// The panels of a signal, one above the other.

/**
 * @import { Panel, Rect } from "../geometry.js"
 * @import { Model } from "../model.js"
 * @import { View } from "../types.js"
 * @import { Layout, Space } from "./layout.js"
 * @import { Drawing, Stage } from "./stage.js"
 */
import { sum } from "d3-array";
import { bottom, clamp, right, viewScale } from "../geometry.js";
import { drawDomainAxes, drawScaleBar } from "./axes.js";
import { boundEntries, drawBound } from "./bound.js";
import { traceSpans } from "./lattice.js";
import { cellEntries } from "./mesh.js";
import { methodEntries } from "./method.js";
import { drawPlane } from "./plane.js";
import { drawCoefficients, drawResidual, drawSignal, showsResidual, signalEntries } from "./signal.js";
import { sourceEntries } from "./sources.js";
import { drawTree, drawVertices } from "./tree.js";

/** Each kind of panel's share of the height, and the room for its title. */
const PANELS = {
  spectrum: { share: 24, above: 22 },
  signal: { share: 39, above: 30 },
  // The data themselves, which matter most where they are the user's own or can be dragged.
  data: { share: 60, above: 30 },
  residual: { share: 36, above: 30 },
  bound: { share: 43, above: 30 },
  plane: { share: 62, above: 42 },
  tree: { share: 18, above: 30 },
};

/** @typedef {keyof typeof PANELS} Kind */

/** The least height with room for the tree, and for two panels. */
const [TALL, LOW] = [290, 140];

/**
 * @param {Model} model
 * @param {View} view
 * @param {Space} space
 * @returns {Kind[]}
 */
function kindsOf({ fourier, lifted, curve, measured }, view, { height, lists }) {
  /** @type {Kind[]} */
  const kinds = [curve || measured ? "data" : "signal"];
  const alone = ["measurements", "fit", "background"].includes(view.layer) || height < LOW;
  if (fourier && (alone ? height >= LOW : height >= TALL || showsResidual(view))) kinds.unshift("spectrum");
  if (alone) return kinds;
  if (showsResidual(view) && !fourier) kinds.push("residual");
  else if (lifted) kinds.push("plane");
  else if (lists("certificate") && (!fourier || height >= TALL || kinds.length < 2)) kinds.push("bound");
  if (!lifted && lists("tree") && height >= TALL + (fourier ? 110 : 0)) kinds.push("tree");
  return kinds;
}

/**
 * @param {Model} model
 * @param {View} view
 * @param {Space} space
 * @returns {Layout}
 */
export function stackLayout(model, view, space) {
  const { width, scrolls } = space;
  const fitted = Math.min(space.height, clamp(0.7 * width, scrolls ? 440 : 560, 700));
  const height = Math.floor(Math.max(scrolls ? (model.fourier ? 420 : 300) : 80, fitted));
  const kinds = kindsOf(model, view, { ...space, height });
  const above = kinds.map((kind, i) =>
    i === 0 ? 22 : PANELS[kind].above + (kinds[i - 1] === "spectrum" ? 28 : 0),
  );
  const room = height - sum(above) - (model.units[0].label || model.lifted ? 38 : 22);
  const shares = sum(kinds, (kind) => PANELS[kind].share);
  const left = width > 480 || model.lifted || model.measured ? 54 : 45;
  // The right margin holds the data's axis where the left one holds the weights.
  const size = width - left - (model.curve || model.fourier || model.atoms ? 14 : left - 2);
  /** @type {Partial<Record<Kind, Rect>>} */
  const rects = {};
  let y = 0;
  for (const [i, kind] of kinds.entries()) {
    const rect = {
      x: left,
      y: y + above[i],
      width: size,
      height: Math.floor((room * PANELS[kind].share) / shares),
    };
    rects[kind] = rect;
    y = bottom(rect);
  }
  return { width, height, size, draw: (stage) => drawStack(stage, rects) };
}

/**
 * @param {Stage} stage
 * @param {Partial<Record<Kind, Rect>>} rects
 * @returns {Drawing}
 */
function drawStack(stage, { spectrum, signal, data, residual, bound, plane, tree }) {
  const { model, view } = stage;
  const top = /** @type {Rect} */ (signal ?? data);
  const x = viewScale(view, 0, top.x, right(top));
  const spans = model.frame && !model.lifted ? traceSpans(model.frame, x) : [];
  const alone = !(residual ?? bound ?? plane ?? tree) && !model.lifted && !model.atoms;
  if (spectrum) drawCoefficients(stage, spectrum);
  if (alone) drawVertices(stage, top, x, spans);
  const { panel, heights } = drawSignal(stage, top, x);
  drawScaleBar(stage, panel, top.y - 11);
  /** @type {Panel[]} */
  const panels = [panel];
  const legend = [...sourceEntries(stage), ...signalEntries(stage)];
  if (residual) panels.push(drawResidual(stage, residual, x));
  if (bound) {
    panels.push(drawBound(stage, bound, x, spans));
    legend.push(...methodEntries(stage), ...boundEntries(stage));
  }
  if (tree) panels.push(drawTree(stage, tree, x, spans));
  if (bound || tree || alone) legend.push(...cellEntries(stage).slice(0, alone ? 1 : undefined));
  if (!plane) {
    drawDomainAxes(stage, panels[panels.length - 1]);
    return { panels, heights, legend };
  }
  const below = drawPlane(stage, plane, view.layer === "bound" ? "bound" : "recovery", "all");
  return { panels: [...below.panels, ...panels], heights, legend: [...legend, ...below.legend] };
}
