// Go reaches a field or an array's element by a 64-bit sum, which it then cuts to 32 bits.
// An engine must allow for that sum to overflow, and so spends an instruction and a register
// on it. This pass moves the constant into the load or store, where it costs nothing.

import { concat, leb, op, Reader } from "./binary.js";

/** Go keeps nothing below this address, so a valid one less such an offset is never negative. */
const LARGEST_OFFSET = 4096;

const NOTHING = new Uint8Array();

/** The instructions with one operand and one result, as ranges of codes. Other arithmetic has two operands. */
const UNARY = [
  [op.localTee, op.localTee],
  [0x28, 0x35], // loads
  [0x45, 0x45], // i32.eqz
  [0x50, 0x50], // i64.eqz
  [0x67, 0x69], // counts of bits in an i32
  [0x79, 0x7b], // and in an i64
  [0x8b, 0x91], // abs to sqrt of an f32
  [0x99, 0x9f], // and of an f64
  [0xa7, 0xc4], // conversions
];

/** The values that each instruction takes and leaves, by code. Calls and control have no entry. */
const EFFECTS = Array.from({ length: 256 }, (_, code) => {
  if (UNARY.some(([first, last]) => code >= first && code <= last)) return [1, 1];
  if (code >= 0x36 && code <= 0x3e) return [2, 0]; // stores
  if (code >= 0x41 && code <= 0x44) return [0, 1]; // constants
  if (code >= 0x46 && code <= 0xa6) return [2, 1];
  if (code === op.localGet || code === op.globalGet) return [0, 1];
  return code === op.select ? [3, 1] : undefined;
});

/** @param {Uint8Array} body A function's. */
export function foldOffsets(body) {
  const reader = new Reader(body);
  reader.skipLocals();
  /** The declarations, and then one instruction each. @type {Uint8Array[]} */
  const code = [body.subarray(0, reader.at)];
  /** The instruction that left each value, as far down the stack as that is known. @type {number[]} */
  const stack = [];
  while (reader.at < body.length) {
    const start = reader.at;
    const name = reader.byte();
    reader.skipOperands(name);
    const here = code.push(body.subarray(start, reader.at)) - 1;
    const [takes, leaves] = EFFECTS[name] ?? [Number.POSITIVE_INFINITY, 0];
    if (name >= 0x28 && name <= 0x3e && stack.length >= takes) fold(code, stack[stack.length - takes], here);
    stack.length = Math.max(0, stack.length - takes);
    if (leaves) stack.push(here);
  }
  return concat(code);
}

/**
 * Rewrites `i64.const k; i64.add; i32.wrap_i64`, if that is how an address ends.
 * @param {Uint8Array[]} code
 * @param {number} address The instruction that leaves it.
 * @param {number} access The load or store that takes it.
 */
function fold(code, address, access) {
  const [constant, sum, wrap] = code.slice(Math.max(1, address - 2), address + 1);
  if (wrap?.[0] !== op.i32Wrap || sum[0] !== op.i64Add || constant[0] !== op.i64Const) return;
  const negative = constant[constant.length - 1] & 64;
  const k = new Reader(constant.subarray(1)).number();
  if (negative || k > LARGEST_OFFSET) return;

  const [name, alignment] = code[access];
  code[access] = Uint8Array.of(name, alignment, ...leb(k + new Reader(code[access].subarray(2)).number()));
  code.fill(NOTHING, address - 2, address);
  // The stack pointer has 32 bits, and was widened for this sum alone.
  if (address > 3 && code[address - 3][0] === op.i64Extend) code.fill(NOTHING, address - 3, address + 1);
}
