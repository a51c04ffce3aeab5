// What the methods are doing off the grid: their points, and the paths of this iteration.

/**
 * @import { Trial } from "../../solver/types.js"
 * @import { Pixel, Rect } from "../geometry.js"
 * @import { Say } from "../labels.js"
 * @import { Theme } from "../theme.js"
 * @import { Projection, Sign } from "./notes.js"
 * @import { Path, Pen } from "./pen.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */
import { pairs } from "d3-array";
import { contains, cutSegment, grow, middle, right } from "../geometry.js";
import { polygon, polyline, through } from "./pen.js";

/** Hollow, since a point with any weight has a recovered dot inside it. @type {Sign} */
function diamond(pen, theme, [x, y]) {
  pen.path(through(x - 8, y, x, y - 8, x + 8, y, x, y + 8, x - 8, y), { stroke: theme.method, width: 1.5 });
}

/** @type {Sign} */
function particle(pen, theme, at) {
  pen.path((path) => path.circle(...at, 4.5), { stroke: theme.method, width: 1.1 });
}

/** @type {Sign} */
function chosen(pen, theme, at) {
  pen.path((path) => path.circle(...at, 5), { fill: theme.method, stroke: theme.surface, width: 1.5 });
}

/** @type {(pen: Pen, theme: Theme, at: Pixel, half?: number) => void} */
function start(pen, theme, [x, y], half = 4.5) {
  const square = through(
    x - half,
    y - half,
    x + half,
    y - half,
    x + half,
    y + half,
    x - half,
    y + half,
    x - half,
    y - half,
  );
  pen.path(square, { fill: theme.surface, stroke: theme.method, width: half / 2.5 });
}

/** @typedef {Parameters<Say>[0]} Label */

/** @type {Record<string, {sign: Sign, points: Label, trials: Label, searches?: boolean} | undefined>} */
const METHODS = {
  "frank-wolfe": { sign: diamond, points: "method.support", trials: "method.search", searches: true },
  "sliding-frank-wolfe": { sign: diamond, points: "method.support", trials: "method.slide", searches: true },
  particles: { sign: particle, points: "method.particle", trials: "method.move" },
  hybrid: { sign: diamond, points: "method.free", trials: "method.move" },
};

/** With more paths than this they are drawn thin, and their starts small. */
const MANY = 30;

/**
 * A path with an arrowhead, as far as it is in sight.
 *
 * @param {Pen} pen
 * @param {Theme} theme
 * @param {Rect} rect
 * @param {Pixel[]} pixels
 * @param {number} width
 */
function drawPath(pen, theme, rect, pixels, width) {
  const segments = pairs(pixels, (from, to) => cutSegment(rect, from, to)).filter((one) => one !== null);
  /** @param {Path} path */
  const trace = (path) => {
    for (const segment of segments) polyline(path, segment);
  };
  const alpha = width < 1.2 ? 0.6 : 1;
  if (width > 1.2) pen.path(trace, { stroke: theme.surface, width: width + 2, alpha: 0.6 });
  pen.path(trace, { stroke: theme.method, width, alpha });
  // The head stops short of the end, where a source's own marks would cover it.
  const end = pixels[pixels.length - 1];
  const far = (/** @type {Pixel} */ [x, y]) => Math.hypot(x - end[0], y - end[1]);
  const back = Math.min(15, far(pixels[0]) / 3);
  const last = pixels.findLastIndex((pixel) => far(pixel) > back);
  if (back < 3 || !contains(rect, end)) return;
  const [from, to] = [pixels[last], pixels[last + 1]];
  const [share, length] = [
    (far(from) - back) / (far(from) - far(to)),
    Math.hypot(to[0] - from[0], to[1] - from[1]),
  ];
  const [x, y] = from.map((value, i) => value + share * (to[i] - value));
  const [dx, dy] = from.map((value, i) => ((3 + 2.4 * width) * (value - to[i])) / length);
  /** @param {Path} path */
  const head = (path) =>
    polygon(path, [
      [x, y],
      [x + dx - 0.45 * dy, y + dy + 0.45 * dx],
      [x + dx + 0.45 * dy, y + dy - 0.45 * dx],
    ]);
  pen.path(head, { fill: theme.method, alpha });
}

/**
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Projection} project
 * @param {object} [line] In a panel with one axis, where paths run along the certificate's curve:
 * @param {(trial: Trial) => Pixel[]} line.route
 * @param {Projection} line.foot Where a start lies.
 */
export function drawMethod({ penFor, theme, model }, rect, project, line) {
  const { frame, starts, scene } = model;
  const method = METHODS[scene.method];
  if (!method) return;
  const pen = penFor("method");
  const sight = grow(rect, 1);
  const trials = frame?.trials.toSorted((a, b) => Number(a.chosen) - Number(b.chosen)) ?? [];
  const width = trials.length > MANY ? 1 : 1.6;
  for (const trial of trials) {
    const pixels = line?.route(trial) ?? [trial.from, ...(trial.path ?? []), trial.to].map(project);
    drawPath(pen, theme, sight, pixels, trial.chosen ? 2.6 : width);
    const end = pixels[pixels.length - 1];
    if (trial.chosen && contains(sight, end)) chosen(pen, theme, end);
  }
  for (const { position } of frame?.points ?? []) {
    const at = project(position);
    if (contains(sight, at)) method.sign(pen, theme, at);
  }
  for (const { position } of starts) {
    const at = (line?.foot ?? project)(position);
    if (!contains(sight, at)) continue;
    if (line)
      penFor("starts").path(through(...at, ...project(position)), { stroke: theme.method, dash: [2, 2] });
    start(penFor("starts"), theme, at, starts.length > MANY ? 2.5 : 4.5);
  }
}

/**
 * @param {Stage} stage
 * @returns {LegendEntry[]}
 */
export function methodEntries({ model, say }) {
  const method = METHODS[model.scene.method];
  if (!method) return [];
  /** @type {(sign: Sign) => LegendEntry["swatch"]} */
  const centred = (sign) => (pen, theme, rect) => sign(pen, theme, middle(rect));
  /** @type {LegendEntry["swatch"]} */
  const arrow = (pen, theme, rect) => {
    const [, y] = middle(rect);
    drawPath(
      pen,
      theme,
      rect,
      [
        [rect.x + 1, y],
        [right(rect) - 1, y],
      ],
      1.6,
    );
  };
  /** @type {(LegendEntry | false | undefined)[]} */
  const entries = [
    { mark: "method", label: say(method.points), swatch: centred(method.sign) },
    method.searches &&
      model.scene.search !== "branch-and-bound" && {
        mark: "starts",
        label: say("starts"),
        swatch: centred(start),
      },
    { mark: "method", label: say(method.trials), swatch: arrow },
    method.searches && { mark: "method", label: say("method.next"), swatch: centred(chosen) },
  ];
  return entries.filter((entry) => !!entry);
}
