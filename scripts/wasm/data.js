// Go's linker cuts the data at every run of zeros, into some 50,000 segments whose
// headers hardly compress. As one segment, the same memory gzips much smaller.

import { concat, leb, op } from "./binary.js";

/**
 * @param {import("./binary.js").Reader} section The data section.
 * @param {(memory: Buffer) => void} [edit] May change the memory that it makes.
 */
export function joinSegments(section, edit) {
  const segments = Array.from({ length: section.number() }, () => {
    const address = section.take(0, op.i32Const) ? section.number() : -1;
    if (address < 0 || !section.take(op.end)) throw new Error("The WebAssembly has an unknown kind of data");
    return { address, bytes: section.sized() };
  });
  const memory = Buffer.alloc(segments.reduce((top, s) => Math.max(top, s.address + s.bytes.length), 0));
  for (const { address, bytes } of segments) memory.set(bytes, address);
  edit?.(memory);
  return concat([[1, 0, op.i32Const, 0, op.end], leb(memory.length), memory]); // one segment, at address 0
}
