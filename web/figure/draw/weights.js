// The weights, written beside the sources.

/**
 * @import { Rect } from "../geometry.js"
 * @import { Glyph } from "./sources.js"
 * @import { Stage } from "./stage.js"
 */
import { signed } from "../../ui/format.js";
import { bottom, contains, middle, right } from "../geometry.js";
import { heaviest } from "../model.js";
import { writeOver } from "./pen.js";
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
 * True weights stand above their glyph's right shoulder and recovered ones below it, or elsewhere
 * around it where that is taken. One that finds no room is left out.
 *
 * @param {Stage} stage
 * @param {Rect} rect
 * @param {Record<"truth" | "guess" | "recovered", Glyph[]>} glyphs
 * @param {{upright?: boolean, truth?: boolean, taken: Rect[]}} options Whether heights are weights,
 *   whether to write the true ones, and the room that other labels have taken.
 */
export function drawWeights(
  { penFor, theme, model, say },
  rect,
  glyphs,
  { upright = false, truth: both = true, taken: others },
) {
  const { truth, guess, recovered } = glyphs;
  const pen = penFor("weights");
  if (truth.length > FEW || rect.width < (upright ? 75 * truth.length : 160)) return;
  // In a measured spectrum of many lines, labels would cover the small ones.
  if (upright && truth.length === 0 && recovered.length > FEW) return;
  const running = model.frame?.status === "running" || model.frame?.held;
  const sums = clusters(
    recovered.filter(({ faint }) => !faint),
    running ? 44 : 6,
    upright,
  );
  /** @type {Rect[]} */
  const taken = [...truth, ...guess, ...sums].map(({ at: [x, y] }) => ({
    x: x - 9,
    y: y - 9,
    width: 18,
    height: 18,
  }));
  taken.push(...others);
  // In a plane, the finest cells lie around a source, and must stay in sight.
  const wide = upright || rect.width < 380 ? 12 : 22;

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
    const beside = [side, -side]
      .map((up) => y - LINE / 2 - up * (LINE / 2 + 1))
      .flatMap((top) => [x + gap, x - gap - width].map((left) => [left, top]));
    const spot = [...beside, [x - width / 2, y + 12], [x - width / 2, y - 12 - LINE]]
      .map(([left, top]) => ({ x: left, y: top, width, height: LINE }))
      .find(
        (box) =>
          contains(rect, [box.x, box.y]) &&
          contains(rect, [right(box), bottom(box)]) &&
          !taken.some((other) => overlap(box, other)),
      );
    if (!spot) return;
    taken.push(spot);
    writeOver(pen, text, middle(spot), fill, theme.surface);
  };
  for (const glyph of truth) if (both && !glyph.faint) write(glyph, signed(glyph.weight), 1, theme.ink);
  for (const glyph of guess) write(glyph, signed(glyph.weight), -1, signColour(theme, glyph.weight));
  // A coarse grid spreads each source over several vertices, whose weights say little.
  for (const sum of running && sums.length > FEW / 2 ? [] : sums.slice(0, rect.width / 50)) {
    write(
      sum,
      sum.count > 1 ? say("weights.sum", signed(sum.weight)) : signed(sum.weight),
      -1,
      signColour(theme, sum.weight),
    );
  }
}
