// What the methods without a grid are doing: their points, and the paths of this iteration.

/**
 * @import { Spike, Trial } from "../../solver/types.js"
 * @import { Pixel, Rect } from "../geometry.js"
 * @import { Theme } from "../theme.js"
 * @import { Path, Pen } from "./pen.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */
import { contains, cutSegment, middle, right } from "../geometry.js";
import { polyline, through } from "./pen.js";

/** @type {Record<string, {points: string, trials: string, chosen?: string} | undefined>} */
const NAMES = {
  "frank-wolfe": { points: "Support", trials: "Local search (heuristic)", chosen: "Next atom" },
  "sliding-frank-wolfe": { points: "Support", trials: "Search or slide", chosen: "Next atom" },
  particles: { points: "Particle", trials: "Last move" },
};

/**
 * @param {Pen} pen
 * @param {Theme} theme
 * @param {Pixel[]} pixels
 * @param {boolean} particles
 */
function drawPoints(pen, theme, pixels, particles) {
  // Hollow, since a point with any weight has a recovered dot inside it.
  for (const [x, y] of pixels) {
    const diamond = through(x - 8, y, x, y - 8, x + 8, y, x, y + 8, x - 8, y);
    if (particles) pen.path((path) => path.circle(x, y, 4.5), { stroke: theme.method, width: 1.1 });
    else pen.path(diamond, { stroke: theme.method, width: 1.5 });
  }
}

/**
 * An arrow, or a dot for a path that went nowhere.
 *
 * @param {Pen} pen
 * @param {Theme} theme
 * @param {[Pixel, Pixel]} segment
 * @param {boolean} bold
 */
function drawArrow(pen, theme, [from, to], bold) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const head = Math.min(bold ? 8 : 5, length / 2) / length;
  const [dx, dy] = [head * (from[0] - to[0]), head * (from[1] - to[1])];
  /** @param {Path} path */
  const arrow = (path) => {
    path.circle(...from, 1.1);
    if (length < 2) return;
    polyline(path, [from, to]);
    polyline(path, [
      [to[0] + dx - dy / 2, to[1] + dy + dx / 2],
      to,
      [to[0] + dx + dy / 2, to[1] + dy - dx / 2],
    ]);
  };
  pen.path(arrow, { stroke: theme.method, width: bold ? 2.2 : 1, alpha: bold ? 1 : 0.6 });
}

/**
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {(spike: Spike) => Pixel} project
 */
export function drawMethodPoints({ pen, theme, model, shows }, rect, project) {
  if (!model.frame || !shows("method")) return;
  const pixels = model.frame.points.map(project).filter((pixel) => contains(rect, pixel));
  drawPoints(pen, theme, pixels, model.scene.method === "particles");
}

/**
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {(position: number[], trial: Trial) => Pixel} project
 */
export function drawTrials({ pen, theme, model, shows }, rect, project) {
  if (!model.frame || !shows("method")) return;
  for (const trial of model.frame.trials.toSorted((a, b) => Number(a.chosen) - Number(b.chosen))) {
    const end = project(trial.to, trial);
    const segment = cutSegment(rect, project(trial.from, trial), end);
    if (segment) drawArrow(pen, theme, segment, trial.chosen);
    if (trial.chosen && contains(rect, end)) drawChosen(pen, theme, end);
  }
}

/**
 * @param {Pen} pen
 * @param {Theme} theme
 * @param {Pixel} at
 */
function drawChosen(pen, theme, at) {
  pen.path((path) => path.circle(...at, 5), { fill: theme.method, stroke: theme.surface, width: 1.5 });
}

/**
 * @param {Stage} stage
 * @returns {LegendEntry[]}
 */
export function methodEntries({ model }) {
  const names = NAMES[model.scene.method];
  if (!names) return [];
  /** @type {[string | undefined, LegendEntry["swatch"]][]} */
  const entries = [
    [
      names.points,
      (pen, theme, rect) => drawPoints(pen, theme, [middle(rect)], model.scene.method === "particles"),
    ],
    [
      names.trials,
      (pen, theme, rect) => {
        const [, y] = middle(rect);
        drawArrow(
          pen,
          theme,
          [
            [rect.x + 2, y],
            [right(rect) - 2, y],
          ],
          false,
        );
      },
    ],
    [names.chosen, (pen, theme, rect) => drawChosen(pen, theme, middle(rect))],
  ];
  return entries.flatMap(([label, swatch]) => (label ? [{ label, mark: "method", swatch }] : []));
}
