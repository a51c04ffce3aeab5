// Files in and out of the browser.

/** Browsers read the blob some time after the click. */
const KEEP_MS = 30_000;

/** Offers a blob as a file. @param {string} name @param {Blob} blob */
export function download(name, blob) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}

/**
 * A name made safe for any file system, without the extension of a file that it came from.
 * @param {string} [name]
 */
export function fileStem(name = "") {
  const words = name
    .toLowerCase()
    .replace(/\.[a-z]{2,4}(?=$|,)/, "")
    .match(/[\p{L}\p{N}]+/gu) ?? ["spikegrid"];
  return words.join("-").slice(0, 60);
}

/**
 * A table as CSV, with every digit of its numbers.
 * @param {(string | number | null)[][]} rows The header first.
 */
export const csvBlob = (rows) =>
  new Blob(
    rows.map((row) => `${row.map(cell).join(",")}\n`),
    { type: "text/csv" },
  );

/** @param {string | number | null} value */
function cell(value) {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** @param {unknown} value */
export function jsonBlob(value) {
  // Lists of numbers stay on one line: an image has tens of thousands.
  const text = JSON.stringify(value, null, 2).replace(/\[\n[-+.,\de\snul]*\n *\]/g, (list) =>
    list.replace(/\s/g, ""),
  );
  return new Blob([text, "\n"], { type: "application/json" });
}

/** A file's text. Windows editors and shells may save UTF-16, or their own code page. @param {Blob} file */
export async function readText(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const little = bytes[0] === 0xff || bytes[1] === 0;
  const encoding = little ? "utf-16le" : bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
