// Makes the output of Go's linker faster and smaller, and leaves what it computes as it is.

import { foldOffsets } from "./addresses.js";
import { concat, leb, rewriteSections } from "./binary.js";
import { directBranches } from "./branches.js";
import { joinSegments } from "./data.js";
import { neverReturns } from "./exits.js";
import { dropTracebacks } from "./tracebacks.js";

const [imports, code, data] = [2, 10, 11];

/** @param {import("./binary.js").Reader} section The code section. @param {number} imported */
function tuneFunctions(section, imported) {
  const count = section.number();
  const originals = Array.from({ length: count }, () => section.sized());
  const exits = new Set(originals.flatMap((body, i) => (neverReturns(body) ? [imported + i] : [])));
  const bodies = originals.map((body) => directBranches(foldOffsets(body), exits));
  return concat([leb(count), ...bodies.flatMap((body) => [leb(body.length), body])]);
}

/** @param {Uint8Array} wasm @param {boolean} [names] Keeps what tracebacks print. */
export function tune(wasm, names) {
  let imported = 0;
  return rewriteSections(wasm, {
    [imports](section) {
      imported = section.number(); // Go imports only functions
      return section.bytes;
    },
    [code]: (section) => tuneFunctions(section, imported),
    [data]: (section) => joinSegments(section, names ? undefined : dropTracebacks),
  });
}
