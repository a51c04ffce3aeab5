// Marks that remark on the sources: where to put the next, how close two are, and what a file holds beside them.

/**
 * @import { Spike } from "../../solver/types.js"
 * @import { Panel, Pixel, Rect } from "../geometry.js"
 * @import { Theme } from "../theme.js"
 * @import { Pen } from "./pen.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */
import { cross, least } from "d3-array";
import { short } from "../../ui/format.js";
import { contains, grow, inside, middle, regionRect } from "../geometry.js";
import { boxSwatch } from "./legend.js";
import { boxOf, outlineOf, through, writeOver } from "./pen.js";

/** @typedef {(position: number[]) => Pixel} Projection */
/** @typedef {(pen: Pen, theme: Theme, at: Pixel) => void} Sign */

/** @type {Sign} */
function target(pen, theme, [x, y]) {
  for (const style of [
    { stroke: theme.surface, width: 4.5, alpha: 0.8 },
    { stroke: theme.excess, width: 2 },
  ]) {
    for (const side of [-1, 1]) {
      pen.path(through(x + 3 * side, y, x + 8 * side, y), style);
      pen.path(through(x, y + 3 * side, x, y + 8 * side), style);
    }
  }
}

/** @type {Sign} */
function atom(pen, theme, [x, y]) {
  pen.path(through(x - 4, y, x, y - 4, x + 4, y, x, y + 4, x - 4, y), {
    fill: theme.method,
    stroke: theme.surface,
    width: 0.8,
  });
}

/** @type {Sign} */
function outlier(pen, theme, [x, y]) {
  pen.path(through(x - 5, y - 5, x + 5, y - 5, x + 5, y + 5, x - 5, y + 5, x - 5, y - 5), {
    stroke: theme.excess,
    width: 1.5,
  });
}

/**
 * The highest peak of a guess's certificate, while it asks for a source.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Projection} project
 */
export function drawPeak({ penFor, theme, model: { guess, frame } }, rect, project) {
  if (!guess || !frame?.peakAt || !(Number(frame.peak) > 1)) return;
  const at = project(frame.peakAt);
  if (contains(grow(rect, 1), at)) target(penFor("peak"), theme, at);
}

/**
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Projection} project Of an atom.
 * @param {((outlier: Spike) => Pixel) | null} placeOutlier Null in a panel that shows no samples.
 */
export function drawFileMarks({ penFor, theme, model }, rect, project, placeOutlier) {
  /** @type {(sign: Sign, pen: Pen, pixels: Pixel[]) => void} */
  const put = (sign, pen, pixels) => {
    for (const at of pixels) if (contains(grow(rect, 1), at)) sign(pen, theme, at);
  };
  put(atom, penFor("atoms"), model.atoms?.map(({ position }) => project(position)) ?? []);
  if (placeOutlier) put(outlier, penFor("outliers"), model.outliers.map(placeOutlier));
}

const MISFIT_TINT = 0.1;

/**
 * The regions in which a file's sources leave more than noise.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 */
export function drawMisfits({ pen, theme, model }, panel) {
  for (const region of model.misfits) {
    const rect = regionRect(panel, region);
    if (rect.width === 0 || rect.height === 0) continue;
    pen.boxes(boxOf(rect), theme.positive, MISFIT_TINT);
    if (panel.axes.length > 1) pen.boxes(outlineOf(rect), theme.positive);
  }
}

/**
 * A measure between the two closest true sources, in widths of the blur, or in periods of the highest frequency.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Projection} project
 * @returns {Rect[]} The room that its label takes.
 */
export function drawSeparation({ pen, theme, model, separation, shows }, rect, project) {
  const { kernel, samples } = model.scene;
  const sigma = model.fourier
    ? samples.map((count) => 1 / Math.floor(count / 2))
    : [kernel.sigma ?? []].flat();
  if (!separation || !shows("truth") || sigma.length === 0 || model.lifted) return [];
  const positions = model.truth.map(({ position }) => position);
  /** @param {number[][]} pair */
  const apart = ([a, b]) => Math.hypot(...a.map((x, axis) => (x - b[axis]) / (sigma[axis] ?? sigma[0])));
  const pair = least(
    cross(positions, positions).filter(([a, b]) => a !== b),
    apart,
  );
  const ends = pair?.map(project);
  if (!pair || !ends?.every((at) => contains(rect, at))) return [];
  const [[x0, y0], [x1, y1]] = ends;
  const style = { stroke: theme.ink, width: 1.2 };
  // A signal has room above its stems. In a plane the line runs from ring to ring.
  if (model.dimension === 1)
    pen.path(through(x0, y0 - 3, x0, y0 + 3, x0, y0, x1, y1, x1, y1 - 3, x1, y1 + 3), style);
  else pen.path(through(x0, y0, x1, y1), style);
  const text = `${short(apart(pair), 2)} ${model.fourier ? "/ fc" : "σ"}`;
  /** @type {Pixel} */
  const at =
    model.dimension === 1
      ? [Math.max(x0, x1) + 8 + pen.measure(text, 12, true) / 2, y0]
      : [(x0 + x1) / 2, Math.max(y0, y1) + 26];
  const half = pen.measure(text, 12, true) / 2 + 5;
  const [x, y] = inside(
    { x: rect.x + half, y: rect.y, width: rect.width - 2 * half, height: rect.height - 10 },
    at,
  );
  writeOver(pen, text, [x, y], theme.ink, theme.surface);
  return [{ x: x - half, y: y - 8, width: 2 * half, height: 16 }];
}

/**
 * @param {Stage} stage
 * @returns {LegendEntry[]}
 */
export function noteEntries({ model, say, theme }) {
  const signs = /** @type {const} */ ([
    ["peak", target, model.guess],
    ["atoms", atom, model.atoms],
    ["outliers", outlier, model.outliers.length],
  ]);
  /** @type {LegendEntry[]} */
  const entries = signs
    .filter(([, , present]) => present)
    .map(([mark, sign]) => ({
      mark,
      label: say(mark),
      swatch: (pen, theme, rect) => sign(pen, theme, middle(rect)),
    }));
  if (model.misfits.length > 0)
    entries.push({ label: say("misfit"), swatch: boxSwatch(theme.positive, 2 * MISFIT_TINT, 0) });
  return entries;
}
