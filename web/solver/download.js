// Brings the bytes of a WebAssembly program to the page, in whichever way its host allows.

import { nextTask } from "./next-task.js";

/** The most characters of base 64 to unpack in one task. It must be a multiple of 4. */
const SLICE = 2 ** 17;

/** Adds a digest, so that no cache answers with another build's file. @param {URL} url @param {string} digest */
export function fresh(url, digest) {
  return url.protocol.startsWith("http") && !url.search ? `${url}?v=${digest}` : url.href;
}

/**
 * @param {URL | undefined} url None in the single file, which has the program packed in it.
 * @param {string} digest
 * @param {(loaded: number) => void} report
 */
export async function download(url, digest, report) {
  const reader = (await open(url, digest)).getReader();
  const chunks = [];
  for (let loaded = 0, part = await reader.read(); !part.done; part = await reader.read()) {
    chunks.push(part.value);
    loaded += part.value.length;
    report(loaded);
  }
  return new Blob(chunks).arrayBuffer();
}

/** @param {URL | undefined} url @param {string} digest @returns {Promise<ReadableStream>} */
async function open(url, digest) {
  if (!url) return unpack(digest);
  // fetch fails on file://, and across origins without CORS. A script tag works there.
  const response = url.protocol === "file:" ? null : await fetch(fresh(url, digest)).catch(() => null);
  if (response?.ok && response.body) return response.body;
  if (response) throw new Error(`${url} answered with status ${response.status}`);
  if (globalThis.document && (await runScript(fresh(new URL(`${url}.js`), digest)))) return unpack(digest);
  throw new Error(`${url} is out of reach`);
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

/** A .wasm.js script leaves its program in a global, gzipped and in base 64. @param {string} digest */
function unpack(digest) {
  const packed = Reflect.get(globalThis, Symbol.for(`spikegrid ${digest}`));
  if (!packed) throw new Error("its .wasm.js file is from another build of Spikegrid");
  let at = 0;
  const gzipped = new ReadableStream({
    async pull(controller) {
      await new Promise((resolve) => nextTask(() => resolve(null)));
      const text = atob(packed.slice(at, at + SLICE));
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
      controller.enqueue(bytes);
      at += SLICE;
      if (at >= packed.length) controller.close();
    },
  });
  return gzipped.pipeThrough(new DecompressionStream("gzip"));
}
