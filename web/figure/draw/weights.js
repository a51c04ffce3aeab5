// The weights, written beside the sources.

/**
 * @import { Rect } from "../geometry.js"
 * @import { Glyph } from "./sources.js"
 * @import { Stage } from "./stage.js"
 */
import { signed } from "../format.js";
import { bottom, contains, middle, right } from "../geometry.js";
import { heaviest } from "../model.js";
import { through } from "./pen.js";
import { signColour } from "./sources.js";

/** With more sources in sight than this, they get no labels. */
const FEW = 12;

/** The height of a label. */
const LINE = 16;

/**
 * Sums the weights of close glyphs of one sign: before the polish, a source is several atoms.
 *
 * @param {Glyph[]} glyphs
 * @param {number} reach In pixels.
 * @param {boolean} upright Whether the glyphs' heights are weights, and so no distance.
 * @returns {(Glyph & {count: number})[]} The heaviest first, without the slight ones; none if they are too many.
 */
export function clusters(glyphs, reach, upright) {
  /** @type {(Glyph & {count: number})[]} */
  const found = [];
  for (const glyph of glyphs.toSorted((a, b) => Math.abs(b.weight) - Math.abs(a.weight))) {
    const [x, y] = glyph.at;
    const host = found.find(
      ({ at, weight }) => weight * glyph.weight > 0 && Math.hypot(at[0] - x, upright ? 0 : at[1] - y) < reach,
    );
    if (host) {
      host.weight += glyph.weight;
      const share = glyph.weight / host.weight;
      host.at = [
        host.at[0] + share * (x - host.at[0]),
        upright ? host.at[1] : host.at[1] + share * (y - host.at[1]),
      ];
      host.count++;
    } else if (Math.abs(glyph.weight) > 0.05 * heaviest(found) && found.push({ ...glyph, count: 1 }) > FEW) {
      return [];
    }
  }
  return found;
}

/**
 * @param {Rect} a
 * @param {Rect} b
 */
function overlap(a, b) {
  return a.x < right(b) && b.x < right(a) && a.y < bottom(b) && b.y < bottom(a);
}

/**
 * True weights stand above their glyph's right shoulder and recovered ones below it, or on the left
 * where that is taken. One that finds no room is left out.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Glyph[]} truth
 * @param {Glyph[]} recovered
 */
export function drawWeights({ pen, theme, model }, rect, truth, recovered) {
  const upright = model.dimension === 1;
  if (truth.length > FEW || rect.width < (upright ? 75 * truth.length : 200)) return;
  const running = model.frame?.status === "running";
  const sums = clusters(
    recovered.filter(({ faint }) => !faint),
    running ? 44 : 6,
    upright,
  );
  /** @type {Rect[]} */
  const taken = [...truth, ...sums].map(({ at: [x, y] }) => ({ x: x - 9, y: y - 9, width: 18, height: 18 }));
  // In a plane, the finest cells lie around a source, and must stay in sight.
  const wide = upright || rect.width < 380 ? 14 : 26;

  /**
   * @param {Glyph} glyph
   * @param {string} text
   * @param {number} side 1 for above, −1 for below.
   * @param {string} fill
   */
  const write = ({ at: [x, y] }, text, side, fill) => {
    const ringed = truth.some(({ at }) => Math.hypot(at[0] - x, at[1] - y) < wide);
    const gap = ringed ? wide : 12;
    const width = pen.measure(text, 12, true) + 10;
    const spot = [side, -side]
      .map((up) => y - LINE / 2 - up * (LINE / 2 + 1))
      .flatMap((top) => [x + gap, x - gap - width].map((left) => ({ x: left, y: top, width, height: LINE })))
      .find(
        (box) =>
          contains(rect, [box.x, box.y]) &&
          contains(rect, [right(box), bottom(box)]) &&
          !taken.some((other) => overlap(box, other)),
      );
    if (!spot) return;
    taken.push(spot);
    const [centre, line] = middle(spot);
    const pill = through(spot.x + LINE / 2, line, right(spot) - LINE / 2, line);
    pen.path(pill, { stroke: theme.surface, width: LINE, alpha: 0.88 });
    pen.text(text, centre, line, { fill, size: 12, bold: true, anchor: "middle" });
  };
  for (const glyph of truth) if (!glyph.faint) write(glyph, signed(glyph.weight), 1, theme.ink);
  // A coarse grid spreads each source over several vertices, whose weights say little.
  for (const sum of running && sums.length > FEW / 2 ? [] : sums.slice(0, rect.width / 80)) {
    write(sum, `${sum.count > 1 ? "Σ " : ""}${signed(sum.weight)}`, -1, signColour(theme, sum.weight));
  }
}
