import { Motion } from "./motion.js";

/** A drawing in steps gives way after this long. */
const SLICE_MS = 3;

/**
 * Once drawings have taken this long, those of other figures wait for the next frame. Without a GPU
 * the browser takes as long again to turn them into pixels, in the same task.
 */
const FRAME_MS = 4;

/** The drawings of all figures that wait for a frame, the oldest first. @type {Set<() => boolean>} */
const due = new Set();
let requested = false;

/**
 * Asks once the running script has ended. If that is an animation, its next step then comes before
 * the drawing, as a pointer's events do, and the solver works on that step while this thread draws.
 */
function requestFrame() {
  if (!requested) queueMicrotask(() => requestAnimationFrame(drawDue));
  requested = true;
}

function drawDue() {
  requested = false;
  const start = performance.now();
  try {
    for (const draw of [...due]) {
      const putOff = due.delete(draw) && !draw();
      if (putOff || performance.now() - start > FRAME_MS) break;
    }
  } finally {
    if (due.size > 0) requestFrame();
  }
}

/**
 * One drawing, of the state at the time when it was planned.
 *
 * @typedef {object} Plan
 * @property {() => void} paint
 * @property {() => Iterator<void>} [steps] The same, in short steps of which only the last show.
 * @property {() => Iterator<void>} [prepared] Cheaper than `steps`: only the working out is spread, and the last step paints.
 * @property {boolean} [slow] Whether it has much to work out, even in a motion.
 */

/**
 * Draws once per frame at most. Only a light drawing in a motion is made within the frame, where
 * it adds to the page's layout and to its own rasterising. Any other comes between two frames. If
 * it may be slow it is spread over short tasks, while the last picture stays up.
 */
export class Scheduler {
  #plan;
  #motion = new Motion();
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #stale = false;
  #ended = false;
  /** @returns {boolean} Whether it has drawn. */
  #draw = () => {
    if (this.#motion.light) this.#begin(true);
    else this.#timer = setTimeout(() => this.#begin(false));
    return this.#timer === undefined;
  };

  /** @param {() => Plan} plan */
  constructor(plan) {
    this.#plan = plan;
  }

  invalidate() {
    this.#stale = true;
    if (this.#ended || this.#timer !== undefined) return;
    due.add(this.#draw);
    requestFrame();
  }

  /** Draws at once. */
  flush() {
    this.#cancel();
    this.#plan().paint();
  }

  dispose() {
    this.#cancel();
    this.#ended = true;
  }

  /** @param {boolean} inFrame */
  #begin(inFrame) {
    this.#cancel();
    const start = performance.now();
    const plan = this.#plan();
    if (plan.slow) this.#motion.end();
    const { going, heavy } = this.#motion;
    const steps = !going ? plan.steps?.() : heavy ? plan.prepared?.() : undefined;
    let busy = performance.now() - start;
    const advance = () => {
      this.#timer = undefined;
      const resumed = performance.now();
      if (!steps) plan.paint();
      while (steps && !steps.next().done) {
        if (performance.now() < resumed + SLICE_MS) continue;
        busy += performance.now() - resumed;
        this.#timer = setTimeout(advance);
        return;
      }
      this.#motion.note(start, busy + performance.now() - resumed);
      if (this.#stale) this.invalidate();
      // A step taken within the next frame would otherwise wait for the one after it.
      if (this.#motion.going) requestFrame();
    };
    if (steps && (inFrame || busy > SLICE_MS / 2)) this.#timer = setTimeout(advance);
    else advance();
  }

  #cancel() {
    due.delete(this.#draw);
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#stale = false;
  }
}
