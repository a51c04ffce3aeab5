// Heat maps and their colour bars.

/**
 * @import { Field } from "../field.js"
 * @import { Panel, Pixel, Rect, Scale } from "../geometry.js"
 * @import { Memo } from "../memo.js"
 * @import { Theme } from "../theme.js"
 * @import { Pen } from "./pen.js"
 * @import { Shading } from "./shading.js"
 * @import { Stage } from "./stage.js"
 */
import { bisectCenter, range } from "d3-array";
import { nearOne, short } from "../../ui/format.js";
import { bottom, clamp, right } from "../geometry.js";
import { memo } from "../memo.js";
import { scratchContext, shadeIndex } from "../theme.js";
import { eachCell } from "./lattice.js";
import { cornersOf, outlineOf } from "./pen.js";
import { BOUND_SHADING } from "./shading.js";

/** Canvases by size, since resizing one costs more than filling it. @type {Map<string, [CanvasRenderingContext2D, ImageData]>} */
const scratch = new Map();

/**
 * Makes an image when a pen asks for it. It lasts until the next one is made.
 *
 * @param {number} width
 * @param {number} height
 * @param {(pixels: Uint32Array) => void} fill Sets every pixel.
 */
const imageOf = (width, height, fill) => () => {
  const key = `${width}×${height}`;
  const [context, image] = scratch.get(key) ?? [scratchContext(width, height), new ImageData(width, height)];
  if (scratch.size > 6) scratch.clear();
  scratch.set(key, [context, image]);
  fill(new Uint32Array(image.data.buffer));
  context.putImageData(image, 0, 0);
  return context.canvas;
};

/** @type {Memo<Uint32Array>} */
const shaded = memo();

/**
 * Draws the certificate smoothly. Its outer samples are pixel centres, so it spills over by half a step.
 *
 * @param {Stage} stage
 * @param {Field} field
 * @param {Shading} shading
 * @param {(x: number, y: number) => Pixel} project
 */
export function drawField({ penFor, theme }, { lo, hi, size, values }, { shade, ticks }, project, alpha = 1) {
  const colours = shaded(values, JSON.stringify([ticks, theme.positive]), () => {
    const pixels = new Uint32Array(values.length);
    for (let i = 0; i < pixels.length; i++) pixels[i] = theme.heights[shadeIndex(shade(values[i]))];
    return pixels;
  });
  const image = imageOf(size[0], size[1], (pixels) => pixels.set(colours));
  const [dx, dy] = size.map((count, i) => (hi[i] - lo[i]) / (count - 1) / 2);
  const [x, y] = [lo[0] - dx, lo[1] - dy];
  penFor("certificate").image(
    image,
    [project(x, y), project(hi[0] + dx, y), project(x, hi[1] + dy)],
    true,
    alpha,
  );
}

/**
 * Colours each cell by its bound, and writes that in those with room. Where several share a pixel,
 * the highest shows.
 *
 * @param {Stage} stage
 * @param {Panel} panel
 * @param {Rect} rect The part of it that the domain covers.
 */
export function drawBounds({ penFor, theme, model: { frame }, anchor }, panel, rect) {
  const [width, height] = [Math.ceil(rect.width), Math.ceil(rect.height)];
  if (!frame || !(width * height > 0)) return;
  const pen = penFor("bound");
  const highest = new Float64Array(width * height);
  /** The cells with room for a number. @type {number[][]} */
  const roomy = [];
  eachCell(frame, panel, anchor, (cell, left, top, end, low) => {
    const bound = frame.bounds[cell];
    const i = Math.min(width - 1, Math.round(left - rect.x));
    const j = Math.min(height - 1, Math.round(top - rect.y));
    const across = Math.round(end - rect.x) - i || 1;
    const down = Math.round(low - rect.y) - j || 1;
    for (let row = j * width + i; row < (j + down) * width; row += width)
      for (let at = row; at < row + across; at++) if (bound > highest[at]) highest[at] = bound;
    if (across >= 40 && down >= 36) roomy.push([bound, left, top, end]);
  });
  const image = imageOf(width, height, (pixels) => {
    for (let at = 0; at < pixels.length; at++) {
      const same = at > 0 && highest[at] === highest[at - 1];
      pixels[at] = same ? pixels[at - 1] : theme.heights[shadeIndex(BOUND_SHADING.shade(highest[at]))];
    }
  });
  pen.image(image, cornersOf({ ...rect, width, height }), false);
  for (const [bound, left, top, end] of roomy) {
    // Two digits would pass a bound just under 1 for 1.
    const text =
      Math.abs(bound - 1) < 0.05
        ? nearOne(bound)
        : bound < 10
          ? short(Number(bound.toFixed(2)))
          : short(bound, 2);
    if (pen.measure(text) < end - left - 9) pen.text(text, left + 7, top + 13, { fill: theme.ink });
  }
}

/**
 * For each pixel of a stretch of a scale, the sample nearest to it.
 *
 * @param {ArrayLike<number>} positions In any order.
 * @param {Scale} scale
 * @param {number} start
 * @param {number} length
 */
export function nearestSamples(positions, scale, start, length) {
  const order = range(positions.length).sort((a, b) => positions[a] - positions[b]);
  const sorted = order.map((i) => positions[i]);
  const count = Math.max(1, Math.round(length));
  return Int32Array.from({ length: count }, (_, k) => {
    return order[bisectCenter(sorted, scale.value(start + ((k + 0.5) * length) / count))];
  });
}

/**
 * Draws samples as flat tiles, and missing ones hatched.
 *
 * @param {Pen} pen
 * @param {Theme} theme
 * @param {Rect} rect
 * @param {{values: Float64Array, positions: ArrayLike<number>[], x: Scale, y: Scale}} samples
 * @param {Shading} shading
 */
export function drawSamples(pen, theme, rect, { values, positions, x, y }, { shade, colours }) {
  const ramp = theme[colours];
  const columns = nearestSamples(positions[0], x, rect.x, rect.width);
  const rows = nearestSamples(positions[1], y, rect.y, rect.height);
  const width = columns.length;
  const starts = range(width + 1).filter((i) => columns[i] !== columns[i - 1]);
  const image = imageOf(width, rows.length, (pixels) => {
    let gaps = false;
    for (let j = 0; j < rows.length; j++) {
      if (rows[j] === rows[j - 1] && !gaps) {
        pixels.copyWithin(j * width, (j - 1) * width, j * width);
        continue;
      }
      gaps = false;
      const first = rows[j] * positions[0].length;
      for (let tile = 1, row = j * width; tile < starts.length; tile++) {
        const from = starts[tile - 1];
        const value = values[first + columns[from]];
        if (Number.isNaN(value)) {
          gaps = true;
          for (let i = from; i < starts[tile]; i++) pixels[row + i] = (i + j) % 4 ? 0 : HATCH;
        } else if (starts[tile] === from + 1) {
          pixels[row + from] = ramp[shadeIndex(shade(value))];
        } else {
          pixels.fill(ramp[shadeIndex(shade(value))], row + from, row + starts[tile]);
        }
      }
    }
  });
  pen.image(image, cornersOf(rect), false);
}

/** A grey that shows on light and on dark. */
const HATCH = 0xff909090;

/**
 * A colour bar above the right end of a panel, and its name, as far as the title leaves room.
 *
 * @param {Stage} stage
 * @param {Rect} panel
 * @param {Shading} shading
 * @param {number} title Its width.
 */
export function drawColourBar(
  { pen, theme },
  panel,
  { bar: [from, to], tone, ticks, colours },
  title,
  name = "",
) {
  const room = panel.width - title - 16;
  const width = Math.round(Math.min(room, clamp(panel.width * 0.3, 70, 140)));
  if (width < 44) return;
  const rect = { x: right(panel) - width, y: panel.y - 15, width, height: 7 };
  if (name && pen.measure(name) + 8 < room - width)
    pen.text(name, rect.x - 8, panel.y - 12, { fill: theme.muted, anchor: "end" });
  const image = imageOf(width, 1, (pixels) => {
    for (let i = 0; i < width; i++)
      pixels[i] = theme[colours][shadeIndex(tone(from + ((to - from) * i) / (width - 1)))];
  });
  pen.image(image, cornersOf(rect), false);
  pen.boxes(outlineOf(rect), theme.line);
  let taken = -Infinity;
  for (const { at, label } of ticks) {
    const x = rect.x + (width * (at - from)) / (to - from);
    const half = pen.measure(label) / 2;
    const centre = Math.min(x, right(rect) + 8 - half);
    if (centre - half < taken + 3) continue;
    taken = centre + half;
    pen.boxes([x, rect.y - 2, x, bottom(rect)], theme.muted);
    pen.text(label, centre, rect.y - 9, { fill: theme.muted, anchor: "middle" });
  }
}
