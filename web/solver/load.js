// Fetches and compiles the WebAssembly, once for all the solvers of a page.

import { digest, wasmBytes } from "build:info";
import { node } from "./node.js";

/**
 * The solver's files. `packed` is the WebAssembly as a script.
 * @typedef {{wasm: URL, worker: URL, packed?: URL}} Files
 */

/** @typedef {(loaded: number, total: number) => void} Listener */

/** @type {Map<string | undefined, {module: Promise<WebAssembly.Module>, listeners: Set<Listener>}>} */
const loads = new Map();

/** The global in which packed.js leaves the WebAssembly, gzipped and in base 64. */
const packedKey = Symbol.for(`spikegrid ${digest}`);
const globals = /** @type {Record<symbol, string | undefined>} */ (/** @type {unknown} */ (globalThis));

/** @param {string | URL} folder @returns {Files} */
export function filesIn(folder) {
  const base = new URL(String(folder).replace(/\/?$/, "/"), globalThis.location?.href ?? "file:///");
  /** @param {string} name */
  const file = (name) => new URL(name, base);
  return { wasm: file("spikegrid.wasm"), worker: file("worker.js"), packed: file("packed.js") };
}

/** Adds the build's digest, so that no cache answers with another build's file. @param {URL} url */
export function fresh(url) {
  return url.protocol.startsWith("http") && !url.search ? `${url}?v=${digest}` : url.href;
}

/**
 * @param {Files | null} files null in the single file, which holds packed.js.
 * @param {Listener} [onLoad]
 */
export async function loadModule(files, onLoad = () => {}) {
  const key = files?.wasm.href;
  let load = loads.get(key);
  if (!load) {
    /** @type {Set<Listener>} */
    const listeners = new Set();
    const module = compile(files, (loaded) => {
      for (const listener of listeners) listener(Math.min(loaded, wasmBytes), wasmBytes);
    });
    load = { module, listeners };
    loads.set(key, load);
  }
  load.listeners.add(onLoad);
  try {
    const module = await load.module;
    onLoad(wasmBytes, wasmBytes);
    return module;
  } catch (cause) {
    loads.delete(key); // so that the next call tries again
    throw new Error(`The solver could not be loaded: ${/** @type {Error} */ (cause).message}`, { cause });
  } finally {
    load.listeners.delete(onLoad);
  }
}

/** @param {Files | null} files @param {(loaded: number) => void} report */
async function compile(files, report) {
  if (typeof WebAssembly === "undefined") throw new Error("this browser has WebAssembly switched off");
  if (node && files?.wasm.protocol === "file:") {
    return WebAssembly.compile(await node.fs.promises.readFile(files.wasm));
  }
  let loaded = 0;
  const counter = new TransformStream({
    transform(chunk, controller) {
      loaded += chunk.length;
      report(loaded);
      controller.enqueue(chunk);
    },
  });
  // A response of our own has the right MIME type, whatever the server said.
  const body = (await download(files)).pipeThrough(counter);
  return WebAssembly.compileStreaming(
    new Response(body, { headers: { "content-type": "application/wasm" } }),
  );
}

/** @param {Files | null} files @returns {Promise<ReadableStream>} */
async function download(files) {
  if (!files || globals[packedKey]) return unpack();
  // fetch fails on file://, and across origins without CORS. A script tag works there.
  const response = files.wasm.protocol === "file:" ? null : await fetch(fresh(files.wasm)).catch(() => null);
  if (response?.ok && response.body) return response.body;
  if (response) throw new Error(`${files.wasm} answered with status ${response.status}`);
  if (files.packed && globalThis.document && (await runScript(fresh(files.packed)))) return unpack();
  throw new Error(`${files.wasm} is out of reach`);
}

/** @param {string} url @returns {Promise<boolean>} Whether it loaded. */
function runScript(url) {
  return new Promise((resolve) => {
    const script = Object.assign(document.createElement("script"), { src: url });
    script.onload = () => resolve(true);
    script.onerror = () => resolve(false);
    document.head.append(script);
    script.remove();
  });
}

function unpack() {
  const packed = globals[packedKey];
  if (!packed) throw new Error("packed.js is missing, or from another build");
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
}
