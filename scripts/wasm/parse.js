// Reads a function as Go's compiler lays it out. Its basic blocks are "pieces" here,
// since a block is something else in WebAssembly. With n + 1 pieces:
//
//   block                        ;; unwind: left when the goroutine is switched out
//     loop                       ;; every jump sets pc, local 0, and comes back here
//       block … block            ;; n + 1 of them
//         (br_table pc)
//       end  piece 0  end  piece 1  …  end  piece n
//     end
//     unreachable
//   end
//   i32.const 1
//
// A caller passes pc = 0. The scheduler passes the pc of the piece at which a goroutine goes on.

import { empty, op, Reader } from "./binary.js";

/**
 * Code to be copied; a jump to a piece, which may depend on the stack's top; or a branch to `unwind`
 * from within `depth` of the piece's own blocks.
 * @typedef {Uint8Array | {to: number, conditional: boolean} | {depth: number}} Step
 */

/**
 * @typedef {object} Routine
 * @property {Uint8Array} head Up to the loop.
 * @property {Uint8Array} tail After the loop.
 * @property {number[]} table The piece of each pc.
 * @property {Step[][]} pieces Each ends with a jump, a return or a trap.
 * @property {Set<number>} entries The pieces at which the function can be entered.
 */

/**
 * @param {Uint8Array} body
 * @param {Set<number>} [exits] The functions that never return.
 * @returns {Routine | null} null for a function without jumps, or of another form.
 */
export function parse(body, exits = new Set()) {
  const reader = new Reader(body);
  reader.skipLocals();
  if (!reader.take(op.globalGet, 0, op.localSet, 1)) return null;
  const unwinds = reader.take(op.block, empty);
  const head = body.subarray(0, reader.at);
  if (!reader.take(op.loop, empty)) return null;
  let count = 0;
  while (reader.take(op.block, empty)) count++;
  if (!reader.take(op.localGet, 0, op.brTable)) return null;
  const table = Array.from({ length: reader.number() + 1 }, () => reader.number());
  if (!reader.take(op.end)) return null;

  const pieces = [];
  const entries = new Set([0]);
  for (let index = 0; index < count; index++) {
    const piece = parsePiece(reader, table, count - 1 - index, unwinds, exits);
    if (!piece) return null;
    const last = piece.steps.at(-1);
    // A piece that ends with a call is entered after it, and a deferred return before it.
    if (last && "depth" in last) entries.add(index).add(index + 1);
    if (piece.falls) {
      piece.steps.push(
        index + 1 < count ? { to: index + 1, conditional: false } : Uint8Array.of(op.unreachable),
      );
    }
    pieces.push(piece.steps);
  }
  return entries.has(count) ? null : { head, tail: body.subarray(reader.at), table, pieces, entries };
}

/**
 * Reads up to the end that closes a piece.
 * @param {Reader} reader
 * @param {number[]} table
 * @param {number} loop The loop's label, seen from outside the piece's own blocks.
 * @param {boolean} unwinds
 * @param {Set<number>} exits
 */
function parsePiece(reader, table, loop, unwinds, exits) {
  /** @type {Step[]} */
  const steps = [];
  let copied = reader.at;
  let depth = 0;
  let falls = true;
  let callee = -1;

  /** Reads the rest of `i32.const pc; local.set 0; br loop`, if it is that. @param {number} label */
  function target(label) {
    const pc = reader.number();
    const jumps = reader.take(op.localSet, 0, op.br) && reader.number() === label;
    return jumps ? table[Math.min(pc, table.length - 1)] : -1;
  }

  for (;;) {
    const start = reader.at;
    const code = reader.byte();
    /** @type {Step | undefined} */
    let step;
    if (depth === 0 && (code === op.i32Const || (code === op.if && reader.take(empty, op.i32Const)))) {
      const conditional = code === op.if;
      const to = target(conditional ? loop + 1 : loop);
      if (to >= 0 && (!conditional || reader.take(op.end))) step = { to, conditional };
      else reader.at = start + 1;
    }
    if (code === op.brTable) return null;
    if (code === op.br || code === op.brIf) {
      const label = reader.number();
      if (unwinds && code === op.brIf && label === depth + loop + 1) {
        // Such a call comes back only to unwind, with the 1 that says so.
        const exit = depth === 0 && exits.has(callee);
        step = exit ? Uint8Array.of(op.return) : { depth };
        if (exit) falls = false;
      } else if (label >= depth) return null;
    } else if (!step) {
      if (code === op.call) callee = reader.number();
      else reader.skipOperands(code);
      if (code === op.callIndirect) callee = -1;
      if (code === op.block || code === op.loop || code === op.if) depth++;
      if (code === op.end) depth--;
    }
    if (step || depth < 0) {
      if (copied < start) steps.push(reader.bytes.subarray(copied, start));
      if (!step) return { steps, falls };
      steps.push(step);
      copied = reader.at;
    }
    const leaves = code === op.return || code === op.unreachable || (step && code === op.i32Const);
    if (leaves && depth === 0) falls = false;
  }
}
