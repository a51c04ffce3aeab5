// Makes the output of Go's linker faster and smaller, and leaves what it computes as it is.

import { rewriteSections } from "./binary.js";
import { directBranches } from "./branches.js";
import { joinSegments } from "./data.js";

const [code, data] = [10, 11];

/** @param {Uint8Array} wasm */
export const tune = (wasm) => rewriteSections(wasm, { [code]: directBranches, [data]: joinSegments });
