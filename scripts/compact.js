// Go's linker cuts the data at every run of zeros, into some 50,000 segments whose
// headers hardly compress. As one segment, the same memory gzips 90 kB smaller.

const dataSection = 11;
const [i32Const, end] = [0x41, 0x0b];

/** LEB128 of a number below 2³¹, in five bytes, which reads the same signed or not. @param {number} value */
const encode = (value) =>
  [0, 7, 14, 21, 28].map((shift) => ((value >>> shift) & 127) | (shift < 28 ? 128 : 0));

/** @param {Buffer} wasm A module from Go's linker. @returns {Buffer} */
export function joinDataSegments(wasm) {
  let at = 8; // past the magic number and the version
  function number() {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = wasm.readUInt8(at++);
      value += (byte & 127) * 2 ** shift;
      if (byte < 128) return value;
    }
  }
  /** @param {number} byte */
  function expect(byte) {
    if (wasm[at++] !== byte) throw new Error(`The WebAssembly has an unknown kind of data at byte ${at - 1}`);
  }

  while (wasm[at++] !== dataSection) {
    const size = number();
    at += size;
  }
  const before = wasm.subarray(0, at);
  number(); // the section's size
  const segments = Array.from({ length: number() }, () => {
    expect(0);
    expect(i32Const);
    const address = number();
    expect(end);
    const size = number();
    at += size;
    return { address, bytes: wasm.subarray(at - size, at) };
  });

  const memory = Buffer.alloc(segments.reduce((top, s) => Math.max(top, s.address + s.bytes.length), 0));
  for (const { address, bytes } of segments) bytes.copy(memory, address);
  const head = [1, 0, i32Const, 0, end, ...encode(memory.length)]; // one segment, at address 0
  const size = encode(head.length + memory.length);
  return Buffer.concat([before, Buffer.from([...size, ...head]), memory, wasm.subarray(at)]);
}
