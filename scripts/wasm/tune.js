// Makes the output of Go's linker faster and smaller, and leaves what it computes as it is.

import { foldOffsets } from "./addresses.js";
import { concat, leb, rewriteSections } from "./binary.js";
import { directBranches } from "./branches.js";
import { joinSegments } from "./data.js";
import { dropLines } from "./lines.js";

const [code, data] = [10, 11];

/** @param {import("./binary.js").Reader} section The code section. */
function tuneFunctions(section) {
  const count = section.number();
  const bodies = Array.from({ length: count }, () => directBranches(foldOffsets(section.sized())));
  return concat([leb(count), ...bodies.flatMap((body) => [leb(body.length), body])]);
}

/** @param {Uint8Array} wasm @param {boolean} [lines] Keeps the line numbers of tracebacks. */
export const tune = (wasm, lines) =>
  rewriteSections(wasm, {
    [code]: tuneFunctions,
    [data]: (section) => joinSegments(section, lines ? undefined : dropLines),
  });
