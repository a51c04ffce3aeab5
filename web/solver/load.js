// Compiles the WebAssembly, once for all the solvers of a page.

import { programs } from "build:info";
import { download } from "./download.js";
import { node } from "./node.js";

/** @typedef {keyof typeof programs} Program */
/** @typedef {Record<Program | "worker", URL>} Files */
/** @typedef {(loaded: number, total: number) => void} Listener */

/** @type {Map<string | undefined, {module: Promise<WebAssembly.Module>, listeners: Set<Listener>}>} */
const loads = new Map();

/** @param {string | URL} folder @returns {Files} */
export function filesIn(folder) {
  const base = new URL(String(folder).replace(/\/?$/, "/"), globalThis.location?.href ?? "file:///");
  /** @param {string} name */
  const file = (name) => new URL(name, base);
  return { lean: file("spikegrid.wasm"), full: file("spikegrid-full.wasm"), worker: file("worker.js") };
}

/**
 * @param {Files | null} files null in the single file, which has the full program packed in it.
 * @param {Program} program
 * @param {Listener} [onLoad]
 */
export async function loadModule(files, program, onLoad = () => {}) {
  const url = files?.[program];
  const { size, digest } = programs[program];
  let load = loads.get(url?.href);
  if (!load) {
    /** @type {Set<Listener>} */
    const listeners = new Set();
    const module = compile(url, digest, (loaded) => {
      for (const listener of listeners) listener(Math.min(loaded, size), size);
    });
    load = { module, listeners };
    loads.set(url?.href, load);
  }
  load.listeners.add(onLoad);
  try {
    const module = await load.module;
    onLoad(size, size);
    return module;
  } catch (cause) {
    loads.delete(url?.href); // so that the next call tries again
    throw new Error(`The solver could not be loaded: ${/** @type {Error} */ (cause).message}`, { cause });
  } finally {
    load.listeners.delete(onLoad);
  }
}

/** @param {URL | undefined} url @param {string} digest @param {(loaded: number) => void} report */
async function compile(url, digest, report) {
  if (typeof WebAssembly === "undefined") throw new Error("this browser has WebAssembly switched off");
  if (node && url?.protocol === "file:") return WebAssembly.compile(await node.fs.promises.readFile(url));
  // Unlike compileStreaming, which holds this thread for each chunk, this works on another.
  return WebAssembly.compile(await download(url, digest, report));
}
