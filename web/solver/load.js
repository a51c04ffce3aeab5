// Fetches and compiles the WebAssembly, once for all the solvers of a page.

import { programs } from "build:info";
import { node } from "./node.js";
import { fresh, inlined, leftBy, runScript } from "./parts.js";

/** @typedef {keyof typeof programs} Program */
/**
 * Where the solver's files are. With `imports`, a bundler has probably left them behind.
 * @typedef {Record<Program | "worker", URL> & {imports?: Record<Program, () => Promise<unknown>>}} Files
 */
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
  const { size } = programs[program];
  let load = loads.get(url?.href);
  if (!load) {
    /** @type {Set<Listener>} */
    const listeners = new Set();
    const module = compile(files, program, (loaded) => {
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

/** @param {Files | null} files @param {Program} program @param {(loaded: number) => void} report */
async function compile(files, program, report) {
  if (typeof WebAssembly === "undefined") throw new Error("this browser has WebAssembly switched off");
  const reader = (await open(files, program)).getReader();
  const chunks = [];
  for (let loaded = 0, part = await reader.read(); !part.done; part = await reader.read()) {
    chunks.push(part.value);
    loaded += part.value.length;
    report(loaded);
  }
  // Unlike compileStreaming, which holds this thread for each chunk, this works on another.
  return WebAssembly.compile(await new Blob(chunks).arrayBuffer());
}

/** @param {Files | null} files @param {Program} program @returns {Promise<ReadableStream>} */
async function open(files, program) {
  const { digest } = programs[program];
  // If the import fails, this module may only have been renamed, with its files still beside it.
  await files?.imports?.[program]().catch(() => {});
  if (leftBy(digest)) return unpack(digest);
  if (!files) throw new Error(inlined);
  const url = files[program];
  if (node && url.protocol === "file:") return new Blob([await node.fs.promises.readFile(url)]).stream();
  // fetch fails on file://, and across origins without CORS. A script tag works there.
  const response = url.protocol === "file:" ? null : await fetch(fresh(url, digest)).catch(() => null);
  if (response?.ok && response.body) return response.body;
  if (response) throw new Error(`${url} answered with status ${response.status}`);
  if (globalThis.document && (await runScript(fresh(new URL(`${url}.js`), digest)))) return unpack(digest);
  throw new Error(`${url} is out of reach`);
}

/** A .wasm.js script leaves its program in a global, gzipped and in base 64. @param {string} digest */
function unpack(digest) {
  const packed = leftBy(digest);
  if (!packed) throw new Error("its .wasm.js file is from another build of Spikegrid");
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
}
