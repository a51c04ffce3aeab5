// The blinking movie: 32 × 32 pixels of 100 nm, under a blur 306 nm wide at half height.

/** @import { Solver } from "../../solver/types.js" */

const SIZE = 32;
const SIGMA = 1.3;
const FRAMES = 300;

/** In photons. A molecule gives 1,600 to 3,200 in all. */
const [BACKGROUND, HEIGHT] = [20, 150];

/** @typedef {(t: number) => number[]} Curve A point in pixels for t in [0, 1). */

/** A ring 200 nm across. @param {number} x @param {number} y @returns {Curve} */
const ring = (x, y) => (t) => [x + Math.cos(2 * Math.PI * t), y + Math.sin(2 * Math.PI * t)];

/** One of two strands that wind about each other, at most 140 nm apart. @param {number} side @returns {Curve} */
const strand = (side) => (t) => [
  3 + 26 * t,
  20 - 8 * t + 2 * Math.sin(2 * Math.PI * t) + 0.7 * side * Math.sin(5 * Math.PI * t),
];

/** Each with the molecules that shine on it in a frame, on average. @type {[Curve, number][]} */
const STRUCTURE = [
  [strand(1), 1.5],
  [strand(-1), 1.5],
  ...[
    [6, 7],
    [13, 10],
    [19, 5],
    [8, 27],
    [18, 25],
    [26, 21],
  ].map(([x, y]) => /** @type {[Curve, number]} */ ([ring(x, y), 0.4])),
];

/** @param {Solver} solver */
export async function blinkingMovie(solver) {
  // Lehmer's generator, so that the movie is the same everywhere.
  let state = 20_240_229;
  const random = () => {
    state = (state * 48_271) % 0x7fffffff;
    return state / 0x7fffffff;
  };
  const axis = { first: 0.5 / SIZE };
  const frames = Array.from({ length: FRAMES }, (_, seed) => {
    const spikes = STRUCTURE.flatMap(([curve, mean]) =>
      Array.from({ length: Math.floor(mean + random()) }, () => ({
        position: curve(random()).map((x) => x / SIZE),
        weight: HEIGHT * (1 + random()),
      })),
    );
    return solver.configure({
      samples: [SIZE, SIZE],
      axes: [axis, axis],
      kernel: { sigma: SIGMA / SIZE, amplitude: 1 },
      spikes,
      background: { level: BACKGROUND },
      noise: { type: "poisson", seed },
    });
  });
  const counts = (await Promise.all(frames)).map(({ measurements }) => Uint16Array.from(measurements));
  return new File([...tiffHeader(), ...counts], "blinking.tif");
}

/** ImageJ's form of a stack: one directory, and then the frames one after another. */
function tiffHeader() {
  const description = `ImageJ=1.54\nimages=${FRAMES}\nframes=${FRAMES}\n\0`;
  const [TEXT, NUMBER, END] = [2, 4, 122];
  const entries = [
    [256, NUMBER, 1, SIZE], // width
    [257, NUMBER, 1, SIZE], // height
    [258, NUMBER, 1, 16], // bits
    [259, NUMBER, 1, 1], // no compression
    [262, NUMBER, 1, 1], // black is 0
    [270, TEXT, description.length, END],
    [273, NUMBER, 1, END + description.length], // the first frame's place
    [278, NUMBER, 1, SIZE], // its rows
    [279, NUMBER, 1, 2 * SIZE * SIZE], // its bytes
  ];
  const words = entries.flatMap(([tag, type, count, value]) => [tag + (type << 16), count, value]);
  return ["II*\0\x08\0\0\0", Uint16Array.of(entries.length), Uint32Array.of(...words, 0), description];
}
