// Solves every frame of a stack on workers of its own, while the page stays free.

/** @import { FileInfo } from "../../solver/data-types.js" */
/** @import { State } from "../state.js" */
/** @import { Store } from "../store.js" */
/** @import { Order } from "./slice.js" */
/** @import { Packed } from "./table.js" */
import { plural } from "../../ui/format.js";
import { announce } from "../actions.js";
import { orderIn, setData, stackIn } from "./slice.js";
import { packed } from "./table.js";

/** @typedef {Packed & {sources: number, outliers: number, residual: number, warning?: string}} Solved */

/**
 * @typedef {object} Stack
 * @property {Order & {info: FileInfo}} order
 * @property {Solved[]} frames From the first, with none left out.
 * @property {boolean} running
 */

/** Each worker holds a program and a frame's solve, so there are fewer for large frames. */
const MOST_WORKERS = 8;
const SAMPLES_AT_ONCE = 2 ** 22;

/** Often enough to watch the image build up. */
const PUBLISH_MS = 150;

/** Whether the stack was solved with the settings that the controls show. @param {State} state */
export function isCurrent(state) {
  const settings = (/** @type {Order | null | undefined} */ order) =>
    JSON.stringify([order?.id, order?.reading, { ...order?.options, frame: undefined }]);
  return settings(stackIn(state)?.order) === settings(orderIn(state));
}

/** Solves all frames, or those that a cancel has left. @param {Store} store */
export function solveStack(store) {
  const { state } = store;
  const order = orderIn(state);
  if (!order?.info) return;
  const begun = (isCurrent(state) && state.data.stack) || {
    order: { ...order, info: order.info },
    frames: [],
  };
  setData(store, { stack: { ...begun, running: true }, picture: "resolved" });
}

/** @param {Store} store @param {Partial<Stack>} changes */
export function setStack(store, changes) {
  const { stack } = store.state.data;
  setData(store, { stack: stack && { ...stack, ...changes } });
}

/** @param {Store} store */
export function runStacks(store) {
  let runs = 0;
  store.watch(
    // It rests while another file or example is on show, where it would have no Cancel.
    (state) => stackIn(state)?.running && [state.data.stack?.order],
    async (signal, { data }) => {
      const stack = /** @type {Stack} */ (data.stack);
      const { frames, size } = stack.order.info;
      const fitting = Math.floor(SAMPLES_AT_ONCE / (size[0] * size[1]));
      const count = Math.max(1, Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS, fitting, frames));
      const names = Array.from({ length: count }, () => `stack ${runs++}`);
      signal.addEventListener("abort", () => store.release(names));
      await solveFrames(store, stack, names, signal);
    },
  );
}

/** @param {Store} store @param {Stack} stack @param {string[]} workers @param {AbortSignal} signal */
async function solveFrames(store, { order, frames: before }, workers, signal) {
  /** It has holes where a frame is still being solved. */
  const solved = [...before];
  let [next, whole] = [before.length, before.length];
  const publish = () => {
    const shown = whole;
    while (solved[whole]) whole++;
    if (whole > shown && !signal.aborted) setStack(store, { frames: solved.slice(0, whole) });
  };
  /** @param {string} name */
  async function work(name) {
    const solver = await store.solver(name);
    await solver.open(order.file, order.reading);
    while (next < order.info.frames) {
      const frame = next++;
      const {
        sources,
        outliers = [],
        place,
        fit,
        status,
      } = await solver.report({ ...order.options, frame }).catch((error) => {
        next = order.info.frames;
        throw new Error(`${order.file.name}, frame ${frame + 1}: ${error.message}`);
      });
      const warning = status === "converged" ? fit.warning : `stopped early (${status})`;
      solved[frame] = {
        ...packed(sources, place),
        sources: sources.length,
        outliers: outliers.length,
        residual: fit.residual,
        warning,
      };
    }
  }
  const timer = setInterval(publish, PUBLISH_MS);
  const failure = (await Promise.allSettled(workers.map(work))).find((end) => end.status === "rejected");
  clearInterval(timer);
  if (signal.aborted) return;
  publish();
  setStack(store, { running: false });
  if (failure) store.report(failure.reason);
  else announce(store, `Solved ${plural(whole, "frame")}.`);
}
