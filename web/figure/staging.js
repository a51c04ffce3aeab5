// A drawing made in many short steps, out of sight, while the last picture stays up.

/** @import { Pen } from "./draw/pen.js" */
import { rehearse } from "./memo.js";

/** The time given to each try at working the drawing out, and the most tries before one runs to its end. */
const [TRY_MS, TRIES] = [2, 48];

/** @typedef {(pen: Pen) => void} Stroke */

/**
 * A pen that keeps its strokes for another to make.
 *
 * @param {Pen} ruler
 * @param {Stroke[]} strokes
 * @returns {Pen}
 */
function recorder(ruler, strokes) {
  /** @type {(stroke: Stroke) => unknown} */
  let keep = (stroke) => strokes.push(stroke);
  return {
    ...ruler,
    path: (...args) => keep((pen) => pen.path(...args)),
    boxes: (...args) => keep((pen) => pen.boxes(...args)),
    text: (...args) => keep((pen) => pen.text(...args)),
    image: (...args) => keep((pen) => pen.image(...args)),
    clip(rect, draw) {
      const outer = keep;
      keep = (stroke) => outer((pen) => pen.clip(rect, () => stroke(pen)));
      draw();
      keep = outer;
    },
  };
}

/**
 * Runs `work` until it gets to its end within one step, by which time it has filled its caches.
 *
 * @param {() => void} work
 * @returns {Generator<void, void>}
 */
export function* workOut(work) {
  for (let tries = 1; !rehearse(work, tries < TRIES ? TRY_MS : Infinity); tries++) yield;
  yield;
}

/**
 * Does what `draw(open())` does, and can be put aside at every step.
 *
 * @template T
 * @param {(pen: Pen) => T} draw It must not change what it has handed to the pen.
 * @param {Pen} ruler Measures as that pen will.
 * @param {() => Pen} open
 * @returns {Generator<void, T>}
 */
export function* drawInSteps(draw, ruler, open) {
  /** @type {Stroke[]} */
  const strokes = [];
  /** @type {T | undefined} */
  let result;
  const record = () => {
    strokes.length = 0;
    result = draw(recorder(ruler, strokes));
  };
  yield* workOut(record);
  const pen = open();
  for (const stroke of strokes) {
    yield;
    stroke(pen);
  }
  yield;
  return /** @type {T} */ (result);
}
