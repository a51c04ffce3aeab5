import { rehearse } from "./memo.js";

/** The time given to each slice of a rehearsal, and the most slices before the drawing goes ahead. */
const [SLICE_MS, SLICES] = [8, 16];

/**
 * Once drawings have taken this long, those of other figures wait for the next frame. Without a GPU
 * the browser takes as long again to turn them into pixels, in the same task.
 */
const FRAME_MS = 4;

/** The drawings of all figures that wait for a frame, the oldest first. @type {Set<() => void>} */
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
      if (due.delete(draw)) draw();
      if (performance.now() - start > FRAME_MS) break;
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
 * @property {() => void} [rehearsal] For a slow one: the same drawing, with a pen that leaves no mark.
 */

/**
 * Draws once per frame at most. A slow drawing is first rehearsed in short tasks, while the last
 * picture stays up and the page stays responsive.
 */
export class Scheduler {
  #plan;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #stale = false;
  #ended = false;
  #draw = () => {
    this.#cancel();
    const plan = this.#plan();
    // The frame that brings a slow drawing often has a page to lay out too.
    if (plan.rehearsal) this.#timer = setTimeout(() => this.#advance(plan, SLICES));
    else this.#advance(plan, 0);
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
    plan.paint();
    if (this.#stale) this.invalidate();
  }

  #cancel() {
    due.delete(this.#draw);
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#stale = false;
  }
}
