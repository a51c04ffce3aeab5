// Loads the scripts that leave something in a global: a packed program, or a part of the page.

import { assetsUrl } from "./assets.js";

/** What to tell someone whose script knows no folder, and has not what it needs inside it. */
export const inlined =
  "this script was pasted into the page, so it cannot find its other files. " +
  'Load it with <script src="…/embed.js">, or put the single file spikegrid.html in an iframe';

/** Adds a digest, so that no cache answers with another build's file. @param {URL} url @param {string} digest */
export function fresh(url, digest) {
  return url.protocol.startsWith("http") && !url.search ? `${url}?v=${digest}` : url.href;
}

/** What the script with this digest has left, if it has run. @param {string} digest */
export const leftBy = (digest) => Reflect.get(globalThis, Symbol.for(`spikegrid ${digest}`));

/** @param {string} url @returns {Promise<boolean>} Whether it loaded. */
export function runScript(url) {
  return new Promise((resolve) => {
    const script = Object.assign(document.createElement("script"), { src: url });
    script.onload = () => resolve(true);
    script.onerror = () => resolve(false);
    document.head.append(script);
    script.remove();
  });
}

/** Imports that overlap share one load. @type {Map<string, Promise<unknown>>} */
const loading = new Map();

/**
 * What scripts/bundle.js makes of an import() in the page's code.
 * @param {string} file @param {string} digest @param {() => Promise<unknown>} [run] Runs the part's script.
 * @returns {Promise<object>} The part's exports.
 */
export async function loadPart(file, digest, run = () => runBeside(file, digest)) {
  if (!leftBy(digest)) {
    if (!loading.has(digest)) loading.set(digest, run());
    await loading.get(digest)?.finally(() => loading.delete(digest));
  }
  if (!leftBy(digest)) throw new Error(`${file} is from another build of Spikegrid`);
  return leftBy(digest);
}

/** @param {string} file @param {string} digest */
async function runBeside(file, digest) {
  if (!assetsUrl) throw new Error(inlined);
  const url = new URL(file, assetsUrl);
  if (!(await runScript(fresh(url, digest)))) throw new Error(`${url} is out of reach`);
}
