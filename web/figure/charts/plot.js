// One chart, drawn with the figure's pen.

/**
 * @import { Style } from "../draw/pen.js"
 * @import { LegendEntry, Paper } from "../draw/stage.js"
 * @import { Pixel, Rect } from "../geometry.js"
 * @import { Say } from "../labels.js"
 * @import { Theme } from "../theme.js"
 * @import { View } from "../types.js"
 * @import { Quantity, Row, Run } from "./quantities.js"
 */
import { extent, greatest, max, sum } from "d3-array";
import { drawBottomTicks, drawHeightAxis, drawTitle, ticksOf } from "../draw/axes.js";
import { boxSwatch, lineSwatch } from "../draw/legend.js";
import { polyline } from "../draw/pen.js";
import { bottom, clamp, grow, right, Scale } from "../geometry.js";
import {
  along,
  curveOf,
  decadeLabel,
  decadeTicks,
  formatValue,
  polishedValue,
  rateOf,
  settled,
} from "./quantities.js";

/**
 * @typedef {{theme: Theme, say: Say, view: View, runs: Run[], marked: (Row | undefined)[], pointed: boolean}} Subject
 *   `marked` holds each run's row at the marker, which follows the pointer while there is one.
 */

/** @typedef {Subject & Paper} Sheet */

/** The room at a tile's top right for its button. */
const BUTTON = 26;
const BURN_IN = 0.08;

/** Runs differ in dash as well as in colour. @param {Theme} theme @param {number} run */
function styleOf({ accent, positive, candidate, excess, method, ink }, run) {
  const dashes = [undefined, [7, 3], [3, 2], [10, 3, 2, 3], [1, 3], [12, 4]];
  return {
    stroke: [accent, positive, candidate, excess, method, ink][run % 6],
    dash: dashes[run % 6],
    width: 2,
  };
}

/** @param {Theme} theme */
const uniformStyle = ({ muted }) => ({ stroke: muted, dash: [2, 3], width: 1.5 });

/** @param {Theme} theme */
const rateStyle = ({ ink }) => ({ stroke: ink, width: 1, alpha: 0.7 });

/** The run that the theorem says most about, with its rows from the end of its burn-in. @param {Run[]} runs */
function settledOf(runs) {
  const all = runs.map(({ label, study }) => ({ label, late: settled(study.rows) }));
  return greatest(all, ({ late }) => late.length) ?? { label: "", late: [] };
}

/** The rows of the run that a uniform grid is compared with. That grid is not run, so it has no time. @param {Subject} subject */
function gridded({ runs, view }) {
  const grids = view.abscissa === "seconds" ? [] : runs.filter(({ study }) => settled(study.rows).length > 0);
  return greatest(grids, ({ study }) => study.rows.at(-1)?.uniformVertices)?.study.rows ?? [];
}

/**
 * @param {Sheet} sheet
 * @param {Rect} tile
 * @param {Quantity} quantity
 * @returns {Scale} The horizontal one.
 */
export function drawChart(sheet, tile, quantity) {
  const { pen, theme, say, view, runs, marked, pointed } = sheet;
  const { abscissa } = view;
  const rect = { x: tile.x + 42, y: tile.y + 26, width: tile.width - 52, height: tile.height - 50 };
  const linear = quantity === "vertices" && view.linear;
  const curves = runs.map(({ study }) => curveOf(study.rows, abscissa, (row) => row[quantity]));
  const uniform =
    quantity === "vertices" ? curveOf(gridded(sheet), abscissa, (row) => row.uniformVertices) : [];
  const polished = runs.map((run) => polishedValue(run, quantity));
  const ending = say(runs.every((run) => run.polish === false) ? "chart.finish" : "chart.polish");
  const aside = polished.some((value) => value !== undefined) ? pen.measure(ending) + 6 : 0;
  const x = new Scale(0, max(curves.flat(), ([at]) => at) || 1, rect.x, right(rect) - aside);
  const values = [...[...curves, linear ? [] : uniform].flat().map(([, value]) => value), ...polished];
  const [least = 1, most = 1] = extent(values, (value) => (value && value < Infinity ? value : undefined));
  const [lo, hi] = linear
    ? [0, 1.08 * most]
    : [Math.floor(Math.log10(least)), Math.floor(Math.log10(most)) + 1];
  const y = new Scale(lo, hi, bottom(rect), rect.y);
  /** A zero has no logarithm, and lies on the floor. @param {number[]} point @returns {Pixel} */
  const project = ([at, value]) => [
    x.pixel(at),
    clamp(y.pixel(linear ? value : Math.log10(value)), -1e4, bottom(rect)),
  ];
  /** @type {(points: number[][], style: Style) => void} */
  const line = (points, style) => pen.path((path) => polyline(path, points.map(project)), style);

  const { late } = settledOf(runs);
  const end = late.length > 0 ? along(late[0], abscissa) : 0;
  if (end > 0) pen.boxes([rect.x, rect.y, x.within(end), bottom(rect)], theme.muted, BURN_IN);
  drawAxes(sheet, rect, x, y, linear);
  // The polish is no iteration, and has a place of its own beyond the last.
  const beyond = x.value(right(rect) - aside / 2 + 4);
  if (aside) pen.text(ending, x.pixel(beyond), rect.y + 7, { fill: theme.muted, anchor: "middle" });
  const rate =
    abscissa === "seconds" || (quantity === "vertices" && !linear) ? null : rateOf(quantity, late, say);
  pen.clip(grow(rect, 2), () => {
    line(uniform, uniformStyle(theme));
    if (rate) line(curveOf(late, abscissa, rate.at), rateStyle(theme));
    for (const [run, points] of curves.entries()) {
      const [style, value] = [styleOf(theme, run), polished[run]];
      line(points, style);
      if (value !== undefined)
        line([...points.slice(-1), [beyond, value]], { ...style, width: 1, dash: [2, 2] });
    }
  });
  if (rate) {
    const row = late[Math.floor(late.length / 2)];
    const [across, up] = project([along(row, abscissa), rate.at(row)]);
    const at = Math.min(across + 8, right(rect) - pen.measure(rate.label));
    pen.text(rate.label, at, clamp(up + (linear ? 22 : -9), rect.y + 6, bottom(rect) - 8), {
      fill: theme.ink,
    });
  }
  const markers = marked.map((row, run) => {
    const value = pointed ? undefined : polished[run];
    return value === undefined
      ? [row ? along(row, abscissa) : Number.NaN, Number(row?.[quantity])]
      : [beyond, value];
  });
  drawCaption(
    sheet,
    tile,
    quantity,
    markers.map(([, value]) => (Number.isNaN(value) ? "" : formatValue(quantity, value))),
  );
  for (const [run, marker] of markers.entries()) {
    if (!marker.every(Number.isFinite)) continue;
    const [[across, up], { stroke }] = [project(marker), styleOf(theme, run)];
    const [fill, edge] = marker[1] > 0 ? [stroke, theme.surface] : [theme.surface, stroke];
    if (marker[0] !== beyond || !aside) pen.boxes([across, rect.y, across, bottom(rect)], theme.muted, 0.35);
    pen.path((path) => path.circle(across, up, 4), { fill, stroke: edge, width: 1.5 });
  }
  return x;
}

/**
 * @param {Sheet} sheet
 * @param {Rect} rect
 * @param {Scale} x
 * @param {Scale} y Of decades, unless it is linear.
 * @param {boolean} linear
 */
function drawAxes(sheet, rect, x, y, linear) {
  const marks = linear
    ? ticksOf(y, () => 24)
    : decadeTicks(y.lo, y.hi, Math.max(2, rect.height / 24)).map((at) => ({
        pixel: y.pixel(at),
        label: decadeLabel(at),
      }));
  drawHeightAxis(sheet, rect, y, { marks });
  const timed = sheet.view.abscissa === "seconds";
  const ticks = ticksOf(x, () => (timed ? 56 : 34))
    .filter(({ label }) => timed || !label.includes("."))
    .map(({ pixel, label }) => ({ pixel, label: timed && label !== "0" ? `${label} ms` : label }));
  drawBottomTicks(sheet, rect, ticks);
}

/**
 * The title, and each run's value at its marker as far as there is room.
 *
 * @param {Sheet} sheet
 * @param {Rect} tile
 * @param {Quantity} quantity
 * @param {string[]} values
 */
function drawCaption(sheet, tile, quantity, values) {
  const { pen, theme, say } = sheet;
  const end = right(tile) - BUTTON + 8;
  const widths = values.map((text) => (text ? pen.measure(text, 12, true) + 10 : 0));
  const room = Math.max(tile.width / 3, tile.width - BUTTON - 12 - sum(widths));
  const title = drawTitle(sheet, { ...tile, width: room }, say(`chart.${quantity}`), -12);
  let at = Math.max(tile.x + title + 12, end - sum(widths));
  for (const [run, text] of values.entries()) {
    const style = { fill: styleOf(theme, run).stroke, size: 12, bold: true };
    if (text && at + widths[run] < end + 1) pen.text(text, at, tile.y + 12, style);
    at += widths[run];
  }
}

/**
 * @param {Subject} sheet
 * @param {Quantity[]} quantities Those on show.
 * @returns {LegendEntry[]}
 */
export function chartEntries(sheet, quantities) {
  const { theme, say, view, runs } = sheet;
  const { late, label: whose } = settledOf(runs);
  const rated =
    view.abscissa !== "seconds" &&
    quantities.some((one) => (one !== "vertices" || view.linear) && rateOf(one, late, say));
  return [
    ...runs.map(({ label }, run) => ({ label, swatch: lineSwatch(styleOf(theme, run)) })),
    quantities.includes("vertices") &&
      gridded(sheet).length > 0 && { label: say("chart.uniform"), swatch: lineSwatch(uniformStyle(theme)) },
    late.length > 0 && {
      label: say("chart.burnIn") + (runs.length > 1 ? `: ${whose}` : ""),
      swatch: boxSwatch(theme.muted, 2 * BURN_IN, 0),
    },
    rated && { label: say("chart.theorem"), swatch: lineSwatch(rateStyle(theme)) },
  ].filter((entry) => entry !== false);
}
