// Keeps the last few files and their settings in the browser, for a reload and for Back.
// Storage throws in a sandbox and when it is full; the page then does without.

/** @import { Draft } from "../draft.js" */
/** @import { Store } from "../store.js" */
/** @import { Order } from "./slice.js" */
import { clear, createStore, delMany, get, keys, set, update } from "idb-keyval";
import { announce } from "../actions.js";
import { draftOf } from "./load.js";
import { orderOf, setData } from "./slice.js";

/** @typedef {Pick<Order, "id" | "reading" | "options">} Entry Apart from its file, which is written only once. */

const MOST_FILES = 3;

/** Storing a file copies it, which a long movie is not worth. */
const MOST_BYTES = 2 ** 29;

const INDEX = "index";

/** @type {ReturnType<typeof createStore> | undefined} */
let database;
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * Uses the storage once earlier uses have ended, so that nothing is written after it was forgotten.
 * @template T
 * @param {(db: ReturnType<typeof createStore>) => Promise<T>} use
 * @returns {Promise<T | undefined>} Undefined if it failed.
 */
function stored(use) {
  const done = queue
    .then(() => {
      database ??= createStore("spikegrid", "files");
      return use(database);
    })
    .catch(() => undefined);
  queue = done;
  return done;
}

/** @template {{id: string}} T @param {T[]} orders Of two with one id, the first stays. */
const newest = (orders) =>
  orders.filter(({ id }, i) => orders.findIndex((o) => o.id === id) === i).slice(0, MOST_FILES);

/** Adds what is stored to the recent files. @param {Store} store */
async function recall(store) {
  const found = await stored(async (db) => {
    const entries = /** @type {Entry[]} */ ((await get(INDEX, db)) ?? []);
    return Promise.all(entries.map(async (entry) => ({ ...entry, file: await get(entry.id, db) })));
  });
  const orders = found?.filter(({ file }) => file) ?? [];
  setData(store, {
    recent: newest([...store.state.data.recent, ...orders]),
    kept: orders.map(({ id }) => id),
  });
  return orders;
}

/** @param {Store} store @param {Order} order */
async function keep(store, order) {
  const { id, file, reading, options } = order;
  setData(store, { recent: newest([order, ...store.state.data.recent]) });
  if (file.size > MOST_BYTES) return;
  const kept = await stored(async (db) => {
    const before = await keys(db);
    if (!before.includes(id)) await set(id, file, db);
    /** @type {Entry[]} */
    let entries = [];
    await update(
      INDEX,
      (old = []) => {
        entries = newest([{ id, reading, options }, ...old]);
        return entries;
      },
      db,
    );
    const ids = entries.map((entry) => entry.id);
    await delMany(
      before.filter((key) => key !== INDEX && !ids.includes(String(key))),
      db,
    );
    return ids;
  });
  if (kept) setData(store, { kept });
}

/** Removes every file from the browser's storage. The one on show stays until the page is left. @param {Store} store */
export async function forget(store) {
  setData(store, { forgotten: store.state.request.draft.origin?.id ?? null });
  const isGone = store.state.data.kept.length === 0 || (await stored((db) => clear(db).then(() => true)));
  if (!isGone)
    return store.report(
      new Error("The browser did not let the files be removed. Clear this site's data in its settings."),
    );
  setData(store, { recent: [], kept: [] });
  announce(store, "Your files are no longer kept in this browser.");
}

/** The draft of a file that a link names, if this browser has it. @param {Store} store @param {string} id @returns {Promise<Draft | undefined>} */
export async function restore(store, id) {
  const order = [...store.state.data.recent, ...(await recall(store))].find((order) => order.id === id);
  return order && draftOf(store, order);
}

/** @param {Store} store */
export function keepFiles(store) {
  store.watch(
    ({ tab }) => tab === "data" && [tab],
    () => recall(store),
  );
  store.watch(
    ({ request, dragging, data }) =>
      !dragging && request.draft.origin?.id !== data.forgotten && [request.draft],
    (_, { request }) => {
      const order = orderOf(request.draft);
      return order && keep(store, order);
    },
  );
}
