// From a file to the scene on show. One order is worked on at a time, and a newer one ends it.

/** @import { FileInfo, LocateOptions, OpenOptions } from "../../solver/data-types.js" */
/** @import { Solver } from "../../solver/types.js" */
/** @import { Draft } from "../draft.js" */
/** @import { Store } from "../store.js" */
/** @import { Order } from "./slice.js" */
import { open } from "../actions.js";
import { cancel } from "../playback.js";
import { isBusy } from "../state.js";
import { orderIn, setData } from "./slice.js";

/** A signal and an image open on their data, fit and residual. The solver's cells would veil the pixels. */
const FIRST_VIEWS = [{ layer: "residual" }, { layer: "panels", hidden: ["cells", "candidates"] }];

/** @param {Store} store @param {File | string} input A file, or pasted text. @param {LocateOptions} [options] */
export function openData(store, input, options = {}) {
  const file = typeof input === "string" ? new File([input], "Pasted data") : input;
  store.set({ tab: "data" });
  return solveOrder(store, { id: Math.random().toString(36).slice(2, 10), file, reading: {}, options });
}

/** Reads the file another way. Settings in a signal's old units are dropped. @param {Store} store @param {OpenOptions} changes */
export function reread(store, changes) {
  const order = orderIn(store.state);
  if (!order) return;
  const { loss, constraint, background } = order.options;
  const { sigma, noise, lambda, ...ofCamera } = order.options;
  const options = "channel" in changes ? ofCamera : { loss, constraint, background };
  return solveOrder(store, { ...order, reading: { ...order.reading, ...changes }, options });
}

/** Solves again with other options, or with the same. @param {Store} store @param {LocateOptions} [changes] */
export function resolve(store, changes) {
  const order = orderIn(store.state);
  if (!order) return;
  const options = { ...order.options, ...changes };
  // A crop is in the units of the positions.
  const factor = Math.abs(options.pixelSize || 1) / Math.abs(order.options.pixelSize || 1);
  if (factor !== 1) options.crop &&= options.crop.map((end) => end * factor);
  return solveOrder(store, { ...order, options });
}

/** Ends the reading, the estimates, the solve or the refit, whichever is under way. @param {Store} store */
export function cancelOrder(store) {
  const { state } = store;
  if (!isBusy(state)) setData(store, { refitted: { runs: state.runs } });
  state.data.task?.stop.abort();
  cancel(store);
}

/** @param {Store} store @param {Order} order */
export async function solveOrder(store, order) {
  const { data, request } = store.state;
  const stop = new AbortController();
  data.task?.stop.abort();
  store.set({ pending: stop, problem: null, playing: false });
  setData(store, { waiting: order, task: { text: "Reading", stop }, picture: "frame", pasting: false });
  store.until(({ pending }) => pending !== stop).then(() => stop.abort());
  try {
    const draft = await draftOf(store, order, stop.signal, (waiting) =>
      setData(store, { waiting, task: { text: "Estimating", stop } }),
    );
    const before = request.draft.origin;
    const isNew = before?.id !== order.id;
    const isSameArea =
      before?.reading === draft.origin?.reading && before?.options.crop === order.options.crop;
    open(store, {
      draft: { ...draft, rival: isNew ? null : request.draft.rival },
      view: isSameArea ? undefined : FIRST_VIEWS[draft.scene.samples.length - 1],
      visit: isNew,
    });
    setData(store, { waiting: null });
  } catch (error) {
    if (!stop.signal.aborted) refuse(store, order, Object(error));
  }
  if (store.state.data.task?.stop === stop) setData(store, { task: null });
  if (store.state.pending === stop) store.set({ pending: null });
}

/**
 * A file that no option would mend gives way to the one before it.
 * @param {Store} store @param {Order} order @param {{message: string, field?: string} & Order["offers"]} error
 */
function refuse(store, order, { message, field, columns, blocks }) {
  const { waiting } = store.state.data;
  const isRead = waiting !== order;
  store.report({ message: `${order.file.name}: ${message}`, field });
  if (isRead) return;
  const mendable = field || columns || Object.keys(order.reading).length > 0;
  const offers = { columns, blocks: blocks ?? order.info?.blocks ?? order.offers?.blocks };
  setData(store, { waiting: mendable ? { ...order, info: undefined, offers } : null });
}

/**
 * Reads a file and poses one of its frames.
 * @param {Store} store @param {Order} order @param {AbortSignal} [signal] @param {(read: Order) => void} [onRead]
 * @returns {Promise<Draft>}
 */
export async function draftOf(store, { id, file, reading, options }, signal, onRead) {
  await store.until(({ engine }) => engine === "ready");
  const solver = await store.solver("data");
  let info = await read(solver, file, reading, signal);
  if (info.channels && !info.channel) {
    reading = { ...reading, channel: "1" };
    info = await read(solver, file, reading, signal);
  }
  const frame = Math.min(options.frame ?? 0, info.frames - 1);
  const order = { id, file, reading, options: { ...options, frame }, info };
  onRead?.(order);
  const { scene, estimates, place } = await solver.plan({ ...order.options, signal });
  const parts = [
    file.name,
    info.channel && `channel ${info.channel}`,
    info.frames > 1 && `frame ${frame + 1}`,
  ];
  const name = parts.filter(Boolean).join(", ");
  return { scene: { ...scene, name }, origin: { ...order, estimates, place, posed: scene } };
}

/** What each solver has open. @type {WeakMap<Solver, {file: File, reading: OpenOptions, info: FileInfo}>} */
const opened = new WeakMap();

/** @param {Solver} solver @param {File} file @param {OpenOptions} reading @param {AbortSignal} [signal] */
async function read(solver, file, reading, signal) {
  signal?.throwIfAborted();
  const known = opened.get(solver);
  if (known?.file === file && known.reading === reading) return known.info;
  opened.delete(solver);
  const info = await solver.open(file, { ...reading, signal });
  signal?.throwIfAborted();
  opened.set(solver, { file, reading, info });
  return info;
}

/** Once another scene is asked for, the stage shows that, and an order that waits is dropped. @param {Store} store */
export function dropOvertaken(store) {
  store.watch(
    ({ request }) => [request.draft],
    () => store.state.data.task || setData(store, { waiting: null, picture: "frame" }),
  );
}
