// True sources are rings, recovered and guessed ones dots, and the optimum's crosses, in every view.

/**
 * @import { Pixel, Rect } from "../geometry.js"
 * @import { Source } from "../model.js"
 * @import { Theme } from "../theme.js"
 * @import { Path, Pen } from "./pen.js"
 * @import { LegendEntry, Stage } from "./stage.js"
 */

import { contains, middle } from "../geometry.js";
import { heaviest } from "../model.js";
import { noteEntries } from "./notes.js";
import { through } from "./pen.js";

/** @typedef {{at: Pixel, weight: number, radius: number, faint?: boolean, foot?: number}} Glyph */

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
    if (radius > 6 && !faint) pen.path(ring, { stroke: theme.surface, width: 3.8, alpha: 0.7 });
    pen.path(ring, {
      stroke: theme.ink,
      width: radius > 6 && !faint ? 1.8 : 1.1,
      dash: faint ? [3, 2] : undefined,
    });
  }
}

/**
 * @param {Pen} pen
 * @param {Theme} theme
 * @param {Glyph[]} glyphs
 */
function drawDots(pen, theme, glyphs) {
  for (const { at, weight, radius, faint } of glyphs) {
    const [x, y] = at;
    const style = { fill: signColour(theme, weight), stroke: theme.surface, width: radius > 3 ? 1.2 : 0.8 };
    pen.path((path) => path.circle(x, y, radius), { ...style, alpha: faint ? 0.35 : undefined });
    if (radius < 4 || faint) continue;
    const arm = 0.48 * radius;
    const sign = { stroke: theme.surface, width: 1.4 };
    pen.path(through(x - arm, y, x + arm, y), sign);
    if (weight > 0) pen.path(through(x, y - arm, x, y + arm), sign);
  }
}

/**
 * @param {Pen} pen
 * @param {Theme} theme
 * @param {Glyph[]} glyphs
 */
function drawCrosses(pen, theme, glyphs) {
  for (const { at, radius } of glyphs.filter(({ faint }) => !faint)) {
    const [x, y] = at;
    for (const arm of [radius, -radius]) {
      pen.path(through(x - arm, y - radius, x + arm, y + radius), { stroke: theme.ink, width: 1.3 });
    }
  }
}

/**
 * Each kind of source in sight, sized by weight and by how crowded they are.
 *
 * @param {Stage} stage
 * @param {Rect} rect What is in sight.
 * @param {(source: Source) => Pixel} project
 * @param {(source: Source) => boolean} [isFaint]
 */
export function sourceGlyphs({ model, shows }, rect, project, isFaint) {
  /** @param {Source[]} spikes */
  const inSight = (spikes) =>
    spikes
      .map((spike) => ({
        at: project(spike),
        weight: spike.weight,
        radius: 0,
        foot: spike.foot,
        faint: isFaint?.(spike),
      }))
      .filter(({ at }) => contains(rect, at));
  const truth = inSight(shows("truth") ? model.truth : []);
  const guess = inSight(shows("guess") ? (model.guess ?? []) : []);
  const recovered = inSight(shows("recovered") ? model.recovered : []);
  const optimum = inSight(shows("optimum") ? model.optimum : []);
  const spacing = Math.sqrt((rect.width * rect.height) / (truth.length || recovered.length || 1));
  const size = Math.min(
    1,
    Math.max(
      rect.width > 400 && spacing > 40 ? 0.48 : 0.33,
      spacing / (model.scene.samples.length === 1 ? 150 : 190),
    ),
  );
  const most = heaviest(model.recovered) || 1;
  for (const glyph of truth) glyph.radius = 11 * size;
  for (const glyph of guess) glyph.radius = 8;
  for (const glyph of optimum) glyph.radius = 6.5 * size;
  for (const glyph of recovered)
    glyph.radius = 0.8 + size * (1.5 + 3.5 * Math.sqrt(Math.abs(glyph.weight) / most));
  return { truth, guess, recovered, optimum };
}

/**
 * @param {Stage} stage
 * @param {ReturnType<typeof sourceGlyphs>} glyphs
 */
export function drawSources({ penFor, theme }, { truth, guess, recovered, optimum }) {
  drawRings(penFor("truth"), theme, truth);
  drawCrosses(penFor("optimum"), theme, optimum);
  drawDots(penFor("recovered"), theme, recovered);
  drawDots(penFor("guess"), theme, guess);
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
export function sourceEntries(stage) {
  const { model, say } = stage;
  const kind = model.atoms
    ? "recovered.found"
    : model.curve
      ? model.lifted
        ? "recovered.neuron"
        : "recovered.knot"
      : "recovered";
  /** @type {LegendEntry[]} */
  const entries = [];
  if (model.truth.length > 0 || !model.measured) {
    entries.push({ label: say("truth"), mark: "truth", swatch: glyphSwatch(drawRings, 7) });
  }
  entries.push({
    label: say(model.guess ? "guess" : kind),
    mark: model.guess ? "guess" : "recovered",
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
    entries.push({ label: say("optimum"), mark: "optimum", swatch: glyphSwatch(drawCrosses, 5) });
  return [...entries, ...noteEntries(stage)];
}
