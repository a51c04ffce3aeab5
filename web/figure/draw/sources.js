// True sources are rings, recovered ones dots and the optimum's crosses, in every view.

/**
 * @import { Spike } from "../../solver/types.js"
 * @import { Pixel, Rect } from "../geometry.js"
 * @import { Theme } from "../theme.js"
 * @import { Path, Pen } from "./pen.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */
import { signed } from "../format.js";
import { contains, middle } from "../geometry.js";
import { heaviest } from "../model.js";
import { polyline } from "./pen.js";

/** @typedef {{at: Pixel, weight: number, radius: number, faint?: boolean}} Glyph */

/** With more sources in sight than this, they get no labels. */
const FEW = 12;

/**
 * @param {Theme} theme
 * @param {number} weight
 */
export function signColour(theme, weight) {
  return weight < 0 ? theme.negative : theme.positive;
}

/**
 * @param {Pen} pen
 * @param {Theme} theme
 * @param {Glyph[]} glyphs
 */
export function drawRings(pen, theme, glyphs) {
  for (const { at, radius, faint } of glyphs) {
    const ring = (/** @type {Path} */ path) => path.circle(...at, radius);
    if (radius > 6 && !faint) pen.path(ring, { stroke: theme.surface, width: 4.2, alpha: 0.85 });
    pen.path(ring, {
      stroke: theme.ink,
      width: radius > 6 && !faint ? 1.8 : 1.1,
      dash: faint ? [2, 3] : undefined,
    });
  }
}

/**
 * @param {Pen} pen
 * @param {Theme} theme
 * @param {Glyph[]} glyphs
 */
export function drawDots(pen, theme, glyphs) {
  for (const { at, weight, radius, faint } of glyphs) {
    const [x, y] = at;
    const style = { fill: signColour(theme, weight), stroke: theme.surface, width: radius > 3 ? 1.2 : 0.8 };
    pen.path((path) => path.circle(x, y, radius), { ...style, alpha: faint ? 0.35 : undefined });
    if (radius < 4 || faint) continue;
    const arm = 0.48 * radius;
    /** @param {Path} path */
    const sign = (path) => {
      polyline(path, [
        [x - arm, y],
        [x + arm, y],
      ]);
      if (weight > 0)
        polyline(path, [
          [x, y - arm],
          [x, y + arm],
        ]);
    };
    pen.path(sign, { stroke: theme.surface, width: 1.4 });
  }
}

/**
 * Four diagonal ticks that point at each glyph, and leave room for a dot between them.
 *
 * @param {Pen} pen
 * @param {Theme} theme
 * @param {Glyph[]} glyphs
 */
export function drawCrosses(pen, theme, glyphs) {
  for (const { at, radius } of glyphs.filter(({ faint }) => !faint)) {
    const [x, y] = at;
    /** @param {Path} path */
    const cross = (path) => {
      for (const arm of [radius, -radius])
        polyline(path, [
          [x - arm, y - radius],
          [x + arm, y + radius],
        ]);
    };
    pen.path(cross, { stroke: theme.ink, width: 1.3 });
  }
}

/**
 * Sums the weights of glyphs that overlap: before the polish, a source is several close atoms.
 *
 * @param {Glyph[]} glyphs
 * @returns {Glyph[]} The heaviest first; none if there are too many to label.
 */
export function clusters(glyphs) {
  /** @type {Glyph[]} */
  const found = [];
  for (const glyph of glyphs.toSorted((a, b) => Math.abs(b.weight) - Math.abs(a.weight))) {
    const host = found.find(
      ({ at, weight }) =>
        weight * glyph.weight > 0 && Math.hypot(at[0] - glyph.at[0], at[1] - glyph.at[1]) < 11,
    );
    if (host) host.weight += glyph.weight;
    else if (found.push({ ...glyph }) > FEW) return [];
  }
  return found;
}

/**
 * Writes weights beside their glyphs: true ones above the right shoulder and recovered ones below
 * it, or on the left where that is taken. One that finds no room is left out.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Glyph[]} truth
 * @param {Glyph[]} recovered
 */
export function drawWeights({ pen, theme }, rect, truth, recovered) {
  /** @type {Rect[]} */
  const taken = truth.map(({ at: [x, y] }) => ({ x: x - 8, y: y - 8, width: 16, height: 16 }));
  /**
   * @param {Glyph} glyph
   * @param {number} rise
   * @param {string} fill
   */
  const write = ({ at: [x, y], weight, faint }, rise, fill) => {
    if (faint) return;
    const text = signed(weight);
    const width = pen.measure(text, 12, true);
    const spots = [rise, -rise].flatMap((up) =>
      [x + 15, x - 15 - width].map((left) => ({ x: left, y: y - up - 6, width, height: 12 })),
    );
    const spot = spots.find(
      (a) =>
        contains(rect, [a.x, a.y]) &&
        contains(rect, [a.x + width, a.y + 12]) &&
        taken.every(
          (b) => a.x > b.x + b.width || b.x > a.x + width || a.y > b.y + b.height || b.y > a.y + 12,
        ),
    );
    if (!spot) return;
    taken.push(spot);
    pen.text(text, spot.x, spot.y + 6, { fill, size: 12, bold: true, halo: theme.surface });
  };
  if (truth.length > FEW) return;
  for (const glyph of truth) write(glyph, 8, theme.ink);
  for (const glyph of clusters(recovered)) write(glyph, -8, signColour(theme, glyph.weight));
}

/**
 * The three kinds of source in sight, sized by weight and by how crowded they are.
 *
 * @param {Stage} stage
 * @param {Rect} rect What is in sight.
 * @param {(spike: Spike) => Pixel} project
 * @param {(spike: Spike) => boolean} [isFaint]
 */
export function sourceGlyphs({ model, shows }, rect, project, isFaint) {
  /** @param {Spike[]} spikes */
  const inSight = (spikes) =>
    spikes
      .map((spike) => ({ at: project(spike), weight: spike.weight, radius: 0, faint: isFaint?.(spike) }))
      .filter(({ at }) => contains(rect, at));
  const truth = inSight(shows("truth") && !model.spline ? model.handles : []);
  const recovered = inSight(shows("recovered") ? model.recovered : []);
  const optimum = inSight(shows("optimum") ? model.optimum : []);
  const spacing = Math.sqrt((rect.width * rect.height) / (truth.length || recovered.length || 1));
  const size = Math.min(1, Math.max(0.33, spacing / 140));
  const most = heaviest(model.recovered) || 1;
  for (const glyph of truth) glyph.radius = 12 * size;
  for (const glyph of optimum) glyph.radius = 6.5 * size;
  for (const glyph of recovered)
    glyph.radius = 0.8 + size * (1.6 + 3.8 * Math.sqrt(Math.abs(glyph.weight) / most));
  return { truth, recovered, optimum };
}

/**
 * @param {Stage} stage
 * @param {ReturnType<typeof sourceGlyphs>} glyphs
 */
export function drawSources({ pen, theme }, { truth, recovered, optimum }) {
  drawRings(pen, theme, truth);
  drawCrosses(pen, theme, optimum);
  drawDots(pen, theme, recovered);
}

/**
 * @param {typeof drawDots} draw
 * @param {number} radius
 * @returns {LegendEntry["swatch"]}
 */
export function glyphSwatch(draw, radius, weight = 1) {
  return (pen, theme, rect) => draw(pen, theme, [{ at: middle(rect), weight, radius }]);
}

/**
 * @param {Stage} stage
 * @returns {LegendEntry[]}
 */
export function sourceEntries({ model }) {
  /** @type {LegendEntry[]} */
  const entries = [];
  if (!model.spline && (model.handles.length > 0 || !model.measured)) {
    entries.push({ label: "True source", mark: "truth", swatch: glyphSwatch(drawRings, 7) });
  }
  entries.push({
    label: model.spline ? "Knot" : "Recovered",
    mark: "recovered",
    swatch(pen, theme, rect) {
      const [x, y] = middle(rect);
      const weights = model.oneSided ? [1] : [1, -1];
      const shift = model.oneSided ? 0 : 5.5;
      drawDots(
        pen,
        theme,
        weights.map((weight) => ({ at: [x - shift * weight, y], weight, radius: 5.4 })),
      );
    },
  });
  if (model.optimum.length > 0)
    entries.push({ label: "Optimum", mark: "optimum", swatch: glyphSwatch(drawCrosses, 5) });
  return entries;
}
