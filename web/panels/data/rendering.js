// Draws a stack's sources as Gaussians of unit mass, on the dots of one view.

/** @import { Packed } from "../../state/data/table.js" */
import { IMAGE } from "../../state/data/table.js";
import { short } from "../../ui/format.js";

/** @typedef {{left: number, top: number, dot: number, width: number, height: number}} Window Its corner and a dot's edge in the sources' units, and its size in dots. */

/** Narrower than a dot, a source's brightness would depend on where in the dot it falls. */
const NARROWEST = 0.7;
const REACH = 3;

/** The share of the lit dots that may burn out, so that a bead which shines in every frame does not darken the rest. */
const BURNT = 0.005;

const [X, WIDTH, ERROR] = ["x", "sigma_x", "x_error"].map((name) => IMAGE.indexOf(name));

/** From black through red and yellow to white, as opaque pixels. */
const HEAT = new Uint32Array(
  Uint8ClampedArray.from(
    Array.from({ length: 256 }, (_, i) => [2.4 * i, 1.9 * (i - 80), 3.4 * (i - 180), 255]).flat(),
  ).buffer,
);

export class Rendering {
  /** Frames so far. */
  added = 0;

  /** @param {Window} window @param {boolean} blurred Whether a source has its own width, and not its error's. */
  constructor(window, blurred) {
    this.window = window;
    this.spread = blurred ? WIDTH : ERROR;
    this.mass = new Float32Array(window.width * window.height);
  }

  /** Adds the frames that are new, until a time. @param {Packed[]} frames @param {number} [deadline] */
  add(frames, deadline = Number.POSITIVE_INFINITY) {
    const { left, top, dot, width, height } = this.window;
    const { mass, spread } = this;
    const [across, down] = [new Float32Array(width), new Float32Array(height)];
    while (this.added < frames.length) {
      const { values } = frames[this.added++];
      for (let at = 0; at < values.length; at += IMAGE.length) {
        const [x0, x1] = profile(across, (values[at + X] - left) / dot, values[at + spread] / dot);
        const [y0, y1] = profile(down, (values[at + X + 1] - top) / dot, values[at + spread + 1] / dot);
        for (let y = y0; y < y1; y++)
          for (let x = x0; x < x1; x++) mass[y * width + x] += across[x] * down[y];
      }
      if (performance.now() > deadline) return;
    }
  }

  /** @param {CanvasRenderingContext2D} context @param {string} unit Of the scale bar. */
  paint(context, unit) {
    const { mass, window } = this;
    const lit = Float32Array.from(
      { length: 20_000 },
      (_, i) => mass[Math.floor(((i * 0.618_034) % 1) * mass.length)],
    )
      .filter(Boolean)
      .sort();
    const scale =
      255 / (lit[Math.floor(lit.length * (1 - BURNT))] ?? (mass.reduce((a, b) => Math.max(a, b)) || 1));
    Object.assign(context.canvas, { width: window.width, height: window.height });
    const image = context.createImageData(window.width, window.height);
    const pixels = new Uint32Array(image.data.buffer);
    for (let i = 0; i < mass.length; i++) pixels[i] = HEAT[Math.min(255, mass[i] * scale) | 0];
    context.putImageData(image, 0, 0);
    drawScaleBar(context, window, unit);
  }
}

/** Writes a source's share of each dot along one axis, and returns the dots that it reaches. @param {Float32Array} shares @param {number} centre @param {number} width */
function profile(shares, centre, width) {
  const sigma = Math.max(width || 0, NARROWEST);
  const [from, to] = [
    Math.max(0, Math.floor(centre - REACH * sigma)),
    Math.min(shares.length, centre + REACH * sigma),
  ];
  for (let i = from; i < to; i++) shares[i] = Math.exp(-(((i + 0.5 - centre) / sigma) ** 2) / 2) / sigma;
  return [from, to];
}

/** @param {CanvasRenderingContext2D} context @param {Window} window @param {string} unit */
function drawScaleBar(context, { dot, width, height }, unit) {
  const room = (width * dot) / 5;
  const decade = 10 ** Math.floor(Math.log10(room));
  const length = decade * ([5, 2].find((factor) => factor * decade <= room) ?? 1);
  const em = Math.max(width, height) / 40;
  Object.assign(context, {
    fillStyle: "white",
    shadowColor: "black",
    shadowBlur: em / 3,
    font: `${em}px sans-serif`,
  });
  context.fillRect(em, height - 1.2 * em, length / dot, em / 5);
  context.fillText(`${short(length)} ${unit}`, em, height - 1.6 * em);
}
