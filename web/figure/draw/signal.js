// The upper panels of the 1D view: data and fit with the sources as stems, a spline, the residual.

/**
 * @import { Spike } from "../../solver/types.js"
 * @import { Field } from "../field.js"
 * @import { Panel, Pixel, Rect } from "../geometry.js"
 * @import { Heights, LegendEntry, Stage } from "./stage.js"
 */
import { extent } from "d3-array";
import { bottom, clamp, grow, middle, place, right, Scale } from "../geometry.js";
import { frequencyOf, heaviest, rangeOf, samplesOf } from "../model.js";
import { drawBottomTicks, drawHeightAxis, drawTitle, frequencyTicks, SPECTRUM } from "./axes.js";
import { lineSwatch } from "./legend.js";
import { drawMethodPoints } from "./method.js";
import { through } from "./pen.js";
import { drawLines, drawSeries, traceSeries } from "./series.js";
import { drawRings, drawSources, glyphSwatch, signColour, sourceGlyphs } from "./sources.js";
import { drawWeights } from "./weights.js";

/** @param {Stage["view"]} view */
export const showsResidual = ({ layer }) => layer === "residual" || layer === "panels";

/** @param {Stage} stage */
const fitStyle = ({ theme, model }) => ({ stroke: theme.accent, width: model.spline ? 2.4 : 1.6 });

/**
 * A vertical scale with some air around a range.
 *
 * @param {Rect} rect
 * @param {number} lo
 * @param {number} hi
 */
function heightScale(rect, lo, hi, air = 0.1) {
  const margin = air * (hi - lo) || Math.abs(hi) || 1;
  return new Scale(lo - margin, hi + margin, bottom(rect), rect.y);
}

/**
 * Stems start from the data's zero where that is in sight, and the tallest leaves room to pull it.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @returns {Heights}
 */
function heightsFor({ model }, rect) {
  if (model.spline) {
    const [lo = 0, hi = 0] = extent(model.handles, ({ weight }) => weight);
    const data = heightScale(rect, lo, hi, 0.22);
    return { data, weight: data };
  }
  const spikes = model.handles.length > 0 ? model.handles : model.recovered;
  const negative = [...model.handles, ...model.recovered].some(({ weight }) => weight < 0);
  const [lo, hi] = model.fourier ? [0, 1] : rangeOf(model.setup.measurements);
  const most = Math.max(-lo, hi);
  const data = negative
    ? heightScale(rect, -most, most)
    : heightScale(rect, lo < 0.5 * hi ? Math.min(lo, 0) : lo, hi);
  const zero = Math.min(data.pixel(0), bottom(rect));
  const base = zero > middle(rect)[1] - 1 ? zero : bottom(rect);
  const tallest = Math.max(heaviest(spikes), heaviest(model.recovered) / 1.15) || 1;
  // At amplitude 1 a weight is a peak's height, and can be read off the data's axis.
  const toScale =
    model.scene.kernel.amplitude === 1 && !model.fourier && tallest <= data.value(rect.y) - data.value(base);
  const reach = toScale ? -tallest * data.gain : (model.fourier ? 0.72 : 0.56) * (base - rect.y);
  return { data, weight: new Scale(0, tallest, base, base - reach) };
}

/**
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Scale} x
 * @returns {{panel: Panel, heights: Heights}} The panel measures weights.
 */
export function drawSignal(stage, rect, x) {
  const { pen, theme, model, view } = stage;
  const heights = stage.held ?? heightsFor(stage, rect);
  const panel = { rect, x, y: heights.weight, axes: [0] };
  const data = { ...panel, y: heights.data };
  drawTitle(stage, rect, model.spline ? "Points and spline" : model.fourier ? "Sources" : "Sources and data");
  const weights = new Scale(panel.y.value(bottom(rect)), panel.y.value(rect.y), bottom(rect), rect.y);
  drawHeightAxis(stage, rect, model.fourier ? weights : heights.data);
  const sight = view.zoom === 1 ? { ...rect, x: rect.x - 14, width: rect.width + 28 } : rect;
  if (model.spline) {
    pen.clip(sight, () => drawSpline(stage, panel));
    return { panel, heights };
  }
  if (!model.fourier) pen.clip(sight, () => drawDataAndFit(stage, data, model.setup.positions[0]));

  /** @param {Spike} spike @returns {Pixel} */
  const project = (spike) => {
    const [across, up] = place(panel, spike);
    return [across, clamp(up, rect.y, bottom(rect))];
  };
  const glyphs = sourceGlyphs(stage, sight, project);
  for (const glyph of glyphs.truth) glyph.radius *= 0.9;
  const base = panel.y.pixel(0);
  // Among many, the dotted stems would only darken the recovered ones.
  for (const { at, radius } of glyphs.truth.length > 40 ? [] : glyphs.truth) {
    const tip = at[1] + clamp(base - at[1], -radius, radius);
    pen.path(through(at[0], base, at[0], tip), { stroke: theme.ink, dash: [3, 2] });
  }
  for (const { at, weight, radius } of glyphs.recovered) {
    const half = radius > 3 ? 1 : 0;
    pen.boxes([at[0] - half, base, at[0] + half, at[1]], signColour(theme, weight));
  }
  drawMethodPoints(stage, grow(rect, 1), project);
  drawSources(stage, glyphs);
  drawWeights(stage, grow(rect, 4), glyphs.truth, glyphs.recovered);
  return { panel, heights };
}

/**
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Float64Array} positions
 */
function drawDataAndFit(stage, panel, positions) {
  const { model } = stage;
  const fit = samplesOf(model, "fit");
  drawSeries(stage, panel, positions, model.setup.measurements, model.fourier);
  if (!fit) return;
  const stretches = traceSeries(panel, positions, fit);
  if (!model.fourier) return drawLines(stage, panel, stretches, fitStyle(stage));
  // Neighbouring coefficients have nothing between them, so a dash marks the fit of each.
  const half = Math.min(9, 0.35 * panel.x.gain);
  for (const [x, y] of stretches.flat()) stage.pen.path(through(x - half, y, x + half, y), fitStyle(stage));
}

/**
 * The value of a 1D field at a position, or at its nearer end.
 *
 * @param {Field} field
 * @param {number} position
 */
export function valueAt({ lo, hi, values }, position) {
  return values[Math.round(clamp((position - lo[0]) / (hi[0] - lo[0]), 0, 1) * (values.length - 1))];
}

/**
 * @param {Field} field
 * @param {Scale} x
 * @param {(value: number) => number} toPixel
 * @returns {Pixel[]}
 */
export function fieldPoints({ lo, hi, values }, x, toPixel) {
  const [start, end] = [x.pixel(lo[0]), x.pixel(hi[0])];
  return Array.from(values, (value, i) => [
    start + ((end - start) * i) / (values.length - 1),
    toPixel(value),
  ]);
}

/**
 * @param {Stage} stage
 * @param {Panel} panel
 */
function drawSpline(stage, panel) {
  const { pen, theme, model } = stage;
  const curve = stage.curve(panel);
  if (curve) {
    drawLines(stage, panel, [fieldPoints(curve, panel.x, (value) => panel.y.pixel(value))], fitStyle(stage));
    const glyphs = sourceGlyphs(stage, grow(panel.rect, 1), ({ position }) =>
      place(panel, { position, weight: valueAt(curve, position[0]) }),
    );
    for (const { at, weight } of glyphs.recovered) {
      pen.path(through(...at, at[0], bottom(panel.rect)), {
        stroke: signColour(theme, weight),
        dash: [3, 2],
      });
    }
    drawSources(stage, glyphs);
  }
  if (!stage.shows("truth")) return;
  const radius = clamp(panel.rect.width / model.handles.length / 4, 3, 7);
  drawRings(
    pen,
    theme,
    model.handles.map((point) => ({ at: place(panel, point), weight: 0, radius })),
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
  const [lo, hi] = residual ? rangeOf(residual) : [0, 0];
  const panel = { rect, x, y: heightScale(rect, Math.min(lo, 0), Math.max(hi, 0)), axes: [0] };
  drawTitle(stage, rect, "Residual: data − fit");
  drawHeightAxis(stage, rect, panel.y);
  if (residual) stage.pen.clip(grow(rect, 3), () => drawSeries(stage, panel, positions, residual, true));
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
  drawBottomTicks(stage, rect, frequencyTicks(x), SPECTRUM);
  if (showsResidual(stage.view)) {
    drawResidual(stage, rect, x, frequencies);
    return;
  }
  const most = Math.max(...rangeOf(measurements).map(Math.abs));
  const panel = { rect, x, y: heightScale(rect, -most, most), axes: [0] };
  drawTitle(stage, rect, "Data: Fourier coefficients");
  drawHeightAxis(stage, rect, panel.y);
  stage.pen.clip(rect, () => drawDataAndFit(stage, panel, frequencies));
}

/**
 * @param {Stage} stage
 * @returns {LegendEntry[]}
 */
export function signalEntries(stage) {
  const fit = lineSwatch(fitStyle(stage));
  if (stage.model.spline) {
    return [
      { label: "Data point", mark: "truth", swatch: glyphSwatch(drawRings, 6.5) },
      { label: "Spline", swatch: fit },
    ];
  }
  return [
    {
      label: "Data",
      swatch: (pen, theme, rect) =>
        pen.path((path) => path.circle(...middle(rect), 3), { fill: theme.muted }),
    },
    { label: "Fit", swatch: fit },
  ];
}
