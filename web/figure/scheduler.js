import { rehearse } from "./memo.js";

/** The time given to each slice of a rehearsal, and the most slices before the drawing goes ahead. */
const [SLICE_MS, SLICES] = [4, 32];

/**
 * Once drawings have taken this long, those of other figures wait for the next frame. Without a GPU
 * the browser takes as long again to turn them into pixels, in the same task.
 */
const FRAME_MS = 4;

/** A drawing that comes so soon after the last is part of a motion. */
const MOTION_MS = 100;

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
 * @property {() => void} [rehearsal] The same drawing, with a pen that leaves no mark.
 * @property {boolean} [slow] Whether it has much to work out, even in a motion.
 */

/**
 * Draws once per frame at most. Only a light drawing in a motion is made within the frame, where
 * it adds to the page's layout and to its own rasterising. Any other comes between two frames. If
 * it may be slow it is first rehearsed in short tasks, while the last picture stays up.
 */
export class Scheduler {
  #plan;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #stale = false;
  #ended = false;
  #painted = Number.NEGATIVE_INFINITY;
  /** A running mean of how long a drawing takes. */
  #usual = 0;
  #light = false;
  /** @returns {boolean} Whether it has drawn. */
  #draw = () => {
    this.#cancel();
    const plan = this.#plan();
    const slow = plan.slow || performance.now() - this.#painted > MOTION_MS;
    // The next few are often slow as well: the page settles, and the code is not yet optimised.
    if (slow) [this.#usual, this.#light] = [1.5 * FRAME_MS, false];
    const now = !plan.rehearsal || this.#light;
    if (now) this.#advance(plan, 0);
    else this.#timer = setTimeout(() => this.#advance(plan, slow ? SLICES : 0));
    return now;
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

  /**
   * @param {Plan} plan
   * @param {number} slices Those left.
   */
  #advance(plan, slices) {
    this.#timer = undefined;
    if (plan.rehearsal && slices > 0) {
      const left = rehearse(plan.rehearsal, SLICE_MS) ? 0 : slices - 1;
      this.#timer = setTimeout(() => this.#advance(plan, left));
      return;
    }
    const start = performance.now();
    plan.paint();
    this.#painted = performance.now();
    this.#usual += 0.25 * (Math.min(this.#painted - start, 3 * FRAME_MS) - this.#usual);
    // Each change between the two ways costs a frame.
    this.#light = this.#usual < (this.#light ? 1 : 0.6) * FRAME_MS;
    if (this.#stale) this.invalidate();
  }

  #cancel() {
    due.delete(this.#draw);
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#stale = false;
  }
}
