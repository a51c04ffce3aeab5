// Finds the functions that never return, such as the panic of a bounds check. Go lays their
// calls out like any other, with a way on to the next piece and a way back in after a switch.

import { op, Reader } from "./binary.js";

/** How a function ends whose end is reached only to unwind (see parse.js). Assembly may reach it to return. */
const unwinding = [op.unreachable, op.end, op.i32Const, 1, op.end];

/** @param {Uint8Array} body A function's. */
export function neverReturns(body) {
  const reader = new Reader(body);
  reader.at = body.length - unwinding.length;
  if (!reader.take(...unwinding)) return false;
  reader.at = 0;
  reader.skipLocals();
  while (reader.at < body.length) {
    const code = reader.byte();
    if (code === op.return) return false;
    reader.skipOperands(code);
  }
  return true;
}
