// The upper panels of a signal: data and fit with the sources as stems, a curve through points, the residual.

/**
 * @import { Panel, Pixel, Rect } from "../geometry.js"
 * @import { Source } from "../model.js"
 * @import { Heights, LegendEntry, Stage } from "./stage.js"
 */
import { extent } from "d3-array";
import { valueAt } from "../field.js";
import { bottom, clamp, grow, middle, place, right, Scale } from "../geometry.js";
import { frequencyOf, heaviest, rangeOf, samplesOf } from "../model.js";
import { drawBottomTicks, drawHeightAxis, drawRightTicks, drawTitle, frequencyTicks } from "./axes.js";
import { lineSwatch } from "./legend.js";
import { drawFileMarks, drawMisfits, drawSeparation } from "./notes.js";
import { through } from "./pen.js";
import { drawLines, drawSeries, fieldPoints, rangeInView, traceSeries } from "./series.js";
import { drawRings, drawSources, glyphSwatch, signColour, sourceGlyphs } from "./sources.js";
import { drawWeights } from "./weights.js";

/** @param {Stage["view"]} view */
export const showsResidual = ({ layer }) => layer === "residual" || layer === "panels";

/** @param {Stage} stage */
const fitStyle = ({ theme, model }) => ({ stroke: theme.accent, width: model.curve ? 2.4 : 1.6 });

/** @param {Stage} stage */
const backgroundStyle = ({ theme }) => ({ stroke: theme.candidate, width: 1.6, dash: [5, 3] });

/** Whether the top panel shows a curve through points, and no stems. @param {Stage["model"]} model */
const isCurve = ({ curve, lifted, guess }) => curve && (lifted || !guess);

/**
 * A vertical scale with some air around a range.
 *
 * @param {Rect} rect
 * @param {number[]} range
 */
function heightScale(rect, [lo, hi], air = 0.1) {
  const margin = air * (hi - lo) || Math.abs(hi) || 1;
  return new Scale(lo - margin, hi + margin, bottom(rect), rect.y);
}

/**
 * The scales for what is in view. Stems start from the data's zero where that is in sight, and the
 * tallest leaves room to pull it. They share the data's scale if a weight is the height of a peak.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Scale} x
 * @returns {Heights}
 */
function heightsFor({ model, view }, rect, x) {
  const { setup, guess, oneSided } = model;
  /** @type {(sources: Source[]) => Source[]} */
  const seen = (sources) =>
    sources.filter(({ position: [at] }) => view.zoom === 1 || (at >= x.lo && at <= x.hi));
  const [lo, hi] = model.fourier ? [0, 1] : rangeInView(setup.positions[0], model.inliers, x);
  const [truth, recovered] = [seen([...model.truth, ...(guess ?? [])]), seen(model.recovered)];
  if (isCurve(model) || model.atoms) {
    const others = model.atoms
      ? recovered.flatMap(({ weight, foot = 0 }) => [foot, foot + weight])
      : seen(model.points ?? []).map(({ weight }) => weight);
    const [low = lo, high = hi] = extent([lo, hi, ...others]);
    const data = heightScale(rect, [low, high], model.atoms ? 0.1 : 0.22);
    return { data, weight: data };
  }
  const negative = guess ? !oneSided : [...truth, ...recovered].some(({ weight }) => weight < 0);
  const most = Math.max(-lo, hi);
  const data = heightScale(rect, negative ? [-most, most] : [lo < 0.5 * hi ? Math.min(lo, 0) : lo, hi]);
  const zero = data.pixel(0);
  const grounded = zero <= bottom(rect) && zero > middle(rect)[1] - 1;
  const tallest = Math.max(heaviest(truth), heaviest(recovered) / (truth.length > 0 ? 1.15 : 1)) || 1;
  const peaks = model.scene.kernel.amplitude === 1 && !model.fourier && !model.lifted;
  if (peaks && grounded && tallest <= data.hi) return { data, weight: data };
  const base = grounded ? zero : bottom(rect);
  const perPixel = tallest / ((model.fourier ? 0.72 : 0.6) * (base - rect.y));
  return {
    data,
    weight: new Scale((base - bottom(rect)) * perPixel, (base - rect.y) * perPixel, bottom(rect), rect.y),
  };
}

/**
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Scale} x
 * @returns {{panel: Panel, heights: Heights}} The panel measures weights.
 */
export function drawSignal(stage, rect, x) {
  const { pen, model, view, say } = stage;
  const heights = stage.held ?? heightsFor(stage, rect, x);
  const curved = isCurve(model);
  /** @type {Panel} */
  const panel = { rect, x, y: heights.weight, axes: [0], carries: [curved ? "points" : "sources"] };
  const data = { ...panel, y: heights.data };
  const title = curved ? (model.lifted ? "network" : "spline") : model.fourier ? "sources" : "signal";
  drawTitle(stage, rect, say(`title.${title}`));
  // Where the scales differ, each is named. The stems get the one on the left, as they carry numbers.
  const stems = /** @type {const} */ (["truth", "recovered", "guess"]).some(
    (mark) => stage.shows(mark) && (model[mark]?.length || (mark === "guess" && model.guess)),
  );
  const twofold = heights.weight !== heights.data && (stems || model.fourier);
  drawHeightAxis(stage, rect, twofold ? heights.weight : heights.data, {
    label: twofold ? say("axis.weight") : "",
  });
  if (twofold && !model.fourier && !model.curve) drawRightTicks(stage, rect, heights.data, say("axis.data"));
  const sight = view.zoom === 1 ? { ...rect, x: rect.x - 14, width: rect.width + 28 } : rect;
  if (!model.fourier)
    pen.clip(sight, () =>
      curved ? drawCurve(stage, panel) : drawDataAndFit(stage, data, model.setup.positions[0]),
    );
  drawMisfits(stage, panel);
  if (!curved) drawStems(stage, panel, sight);
  return { panel, heights };
}

/**
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Rect} sight
 */
function drawStems(stage, panel, sight) {
  const { penFor, theme } = stage;
  const { rect, x, y } = panel;
  /** @param {number} height */
  const level = (height) => clamp(y.pixel(height), rect.y, bottom(rect));
  const glyphs = sourceGlyphs(stage, sight, ({ position, weight, foot = 0 }) => [
    x.pixel(position[0]),
    level(foot + weight),
  ]);
  const base = level(0);
  // Among many, the dotted stems would only darken the recovered ones.
  for (const { at, radius } of glyphs.truth.length > 40 ? [] : glyphs.truth) {
    const tip = at[1] + clamp(base - at[1], -radius, radius);
    penFor("truth").path(through(at[0], base, at[0], tip), { stroke: theme.ink, dash: [3, 2] });
  }
  for (const mark of /** @type {const} */ (["recovered", "guess"])) {
    for (const { at, weight, radius, foot = 0 } of glyphs[mark]) {
      const half = radius > 3 ? 1 : 0;
      penFor(mark).boxes([at[0] - half, level(foot), at[0] + half, at[1]], signColour(theme, weight));
    }
  }
  drawFileMarks(
    stage,
    rect,
    ([at]) => [x.pixel(at), bottom(rect) - 5],
    ({ position, weight }) => [x.pixel(position[0]), Math.max(rect.y + 5, level(weight))],
  );
  drawSources(stage, glyphs);
  const taken = drawSeparation(stage, rect, ([at]) => [x.pixel(at), rect.y + 4]);
  drawWeights(stage, grow(rect, 4), glyphs, { upright: true, taken });
}

/**
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Float64Array} positions
 */
function drawDataAndFit(stage, panel, positions) {
  const { model, penFor, theme } = stage;
  const [fit, background] = [samplesOf(model, "fit"), samplesOf(model, "background")];
  drawSeries(penFor("data"), theme, panel, positions, model.setup.measurements, model.fourier);
  if (background && !model.fourier)
    drawLines(penFor("background"), panel, traceSeries(panel, positions, background), backgroundStyle(stage));
  if (!fit) return;
  const stretches = traceSeries(panel, positions, fit);
  if (!model.fourier) return drawLines(penFor("fit"), panel, stretches, fitStyle(stage));
  // Neighbouring coefficients have nothing between them, so a dash marks the fit of each.
  const half = Math.min(9, 0.35 * panel.x.gain);
  for (const [x, y] of stretches.flat())
    penFor("fit").path(through(x - half, y, x + half, y), fitStyle(stage));
}

/**
 * A spline with its knots, or a network, through the data.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 */
function drawCurve(stage, panel) {
  const { penFor, theme, model } = stage;
  const { setup, points } = model;
  const curve = model.guess ? null : stage.curve(panel);
  const fit = samplesOf(model, "fit");
  const stretches = curve
    ? [fieldPoints(curve, panel.x, (value) => panel.y.pixel(value))]
    : fit && model.lifted
      ? traceSeries(panel, setup.positions[0], fit)
      : [];
  drawLines(penFor("fit"), panel, stretches, fitStyle(stage));
  if (curve && !model.lifted) {
    const glyphs = sourceGlyphs(stage, grow(panel.rect, 1), ({ position }) =>
      place(panel, { position, weight: valueAt(curve, position) }),
    );
    for (const { at, weight } of glyphs.recovered) {
      const style = { stroke: signColour(theme, weight), dash: [3, 2] };
      penFor("recovered").path(through(...at, at[0], bottom(panel.rect)), style);
    }
    drawSources(stage, glyphs);
  }
  if (!points || model.guess)
    return drawSeries(penFor("data"), theme, panel, setup.positions[0], setup.measurements);
  const radius = clamp(panel.rect.width / points.length / 4, 3, 7);
  drawRings(
    penFor("truth"),
    theme,
    points.map((point) => ({ at: place(panel, point), weight: 0, radius })),
  );
}

/**
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Scale} x
 * @param {Float64Array} positions
 * @returns {Panel}
 */
export function drawResidual(stage, rect, x, positions = stage.model.setup.positions[0]) {
  const residual = samplesOf(stage.model, "residual");
  const [lo, hi] = residual ? rangeInView(positions, residual, x) : [0, 0];
  const panel = { rect, x, y: heightScale(rect, [Math.min(lo, 0), Math.max(hi, 0)]), axes: [0] };
  drawTitle(stage, rect, stage.say("title.residual"));
  drawHeightAxis(stage, rect, panel.y);
  drawMisfits(stage, panel);
  if (residual)
    stage.pen.clip(grow(rect, 3), () =>
      drawSeries(stage.penFor("residual"), stage.theme, panel, positions, residual, true),
    );
  return panel;
}

/**
 * Fourier coefficients against frequency: data and fit, or the residual.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 */
export function drawCoefficients(stage, rect) {
  const { measurements } = stage.model.setup;
  const x = new Scale(-measurements.length / 2, measurements.length / 2, rect.x, right(rect));
  const frequencies = measurements.map((_, index) => frequencyOf(index));
  drawBottomTicks(stage, rect, frequencyTicks(x), stage.say("axis.frequency"));
  if (showsResidual(stage.view)) {
    drawResidual(stage, rect, x, frequencies);
    return;
  }
  const most = Math.max(...rangeOf(measurements).map(Math.abs));
  const panel = { rect, x, y: heightScale(rect, [-most, most]), axes: [0] };
  drawTitle(stage, rect, stage.say("title.fourier"));
  drawHeightAxis(stage, rect, panel.y);
  stage.pen.clip(rect, () => drawDataAndFit(stage, panel, frequencies));
}

/**
 * @param {Stage} stage
 * @returns {LegendEntry[]}
 */
export function signalEntries(stage) {
  const { model, say } = stage;
  /** @type {LegendEntry["swatch"]} */
  const dot = (pen, theme, rect) =>
    pen.path((path) => path.circle(...middle(rect), 3), { fill: theme.muted });
  /** @type {LegendEntry[]} */
  const entries = [
    model.points && !model.guess
      ? { mark: "truth", label: say("truth.point"), swatch: glyphSwatch(drawRings, 6.5) }
      : { mark: "data", label: say("data"), swatch: dot },
    {
      mark: "fit",
      label: say(model.curve ? `fit.${model.curve}` : "fit"),
      swatch: lineSwatch(fitStyle(stage)),
    },
  ];
  if (samplesOf(model, "background") && !model.fourier && !isCurve(model))
    entries.push({
      mark: "background",
      label: say("background"),
      swatch: lineSwatch(backgroundStyle(stage)),
    });
  return entries;
}
