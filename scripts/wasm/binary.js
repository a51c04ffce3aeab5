// Reading and writing WebAssembly's binary format.

export const op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  i32Const: 0x41,
  i64Const: 0x42,
  i32Eqz: 0x45,
  i32Sub: 0x6b,
  i64Add: 0x7c,
  i32Wrap: 0xa7,
  i64Extend: 0xad,
};

/** The type of a block that takes and leaves nothing. */
export const empty = 0x40;

export class Reader {
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  byte() {
    if (this.at >= this.bytes.length) throw new Error("The WebAssembly ends too early");
    return this.bytes[this.at++];
  }

  /** An LEB128 number, taken as unsigned. */
  number() {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  /** Bytes that follow their count. */
  sized() {
    const size = this.number();
    this.at += size;
    return this.bytes.subarray(this.at - size, this.at);
  }

  /** Passes over these bytes, if they come next. @param {number[]} bytes */
  take(...bytes) {
    if (bytes.some((byte, i) => this.bytes[this.at + i] !== byte)) return false;
    this.at += bytes.length;
    return true;
  }

  /** Passes over the declarations at the start of a function. */
  skipLocals() {
    for (let groups = this.number(); groups > 0; groups--) {
      this.number();
      this.byte();
    }
  }

  /** Passes over the operands of an instruction that Go's compiler uses. @param {number} code */
  skipOperands(code) {
    if (code === 0x43)
      this.at += 4; // f32.const
    else if (code === 0x44)
      this.at += 8; // f64.const
    else for (let count = this.#operands(code); count > 0; count--) this.number();
  }

  /** @param {number} code */
  #operands(code) {
    if (code >= 0x45 && code <= 0xc4) return 0; // arithmetic
    if (code === op.callIndirect || (code >= 0x28 && code <= 0x3e)) return 2; // loads and stores
    if ((code >= 0x20 && code <= 0x24) || (code >= 0x3f && code <= 0x42)) return 1; // variables, constants
    if ([op.block, op.loop, op.if, op.br, op.brIf, op.call].includes(code)) return 1;
    if ([op.unreachable, 0x01, 0x05, op.end, op.return, 0x1a, op.select].includes(code)) return 0;
    if (code === op.brTable) return this.number() + 1;
    if (code === 0xfc) {
      const count = [0, 0, 0, 0, 0, 0, 0, 0, 2, 1, 2, 1][this.number()]; // conversions, bulk memory
      if (count !== undefined) return count;
    }
    throw new Error(`The WebAssembly has an unknown instruction, ${code.toString(16)}`);
  }
}

/** A number in LEB128, such that it reads the same signed or not. @param {number} value From 0, below 2³¹. */
export function leb(value) {
  const bytes = [];
  for (; value >= 64; value >>>= 7) bytes.push((value & 127) | 128);
  return [...bytes, value];
}

/** @param {(ArrayLike<number>)[]} parts */
export function concat(parts) {
  const bytes = Buffer.alloc(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/**
 * Rewrites some of a module's sections.
 * @param {Uint8Array} wasm
 * @param {Record<number, (section: Reader) => Uint8Array>} passes By the section's number.
 */
export function rewriteSections(wasm, passes) {
  const reader = new Reader(wasm);
  reader.at = 8; // past the magic number and the version
  /** @type {ArrayLike<number>[]} */
  const parts = [wasm.subarray(0, reader.at)];
  while (reader.at < wasm.length) {
    const id = reader.byte();
    const old = reader.sized();
    const section = passes[id]?.(new Reader(old)) ?? old;
    parts.push([id, ...leb(section.length)], section);
  }
  return concat(parts);
}
