import { h } from "../ui/dom.js";

/** Browsers read the blob some time after the click. */
const KEEP_MS = 30_000;

/**
 * Offers a blob as a file.
 * @param {string} name
 * @param {Blob} blob
 */
export function download(name, blob) {
  const url = URL.createObjectURL(blob);
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), KEEP_MS);
}
