// Go compiles every jump, of an `if` or a `for` alike, to a trip through one table
// at the top of the function (see parse.js). An engine then sees no loops to
// optimise, and pays an indirect jump for each. This pass makes them direct.
//
// A goroutine still has to go on in the middle of a loop. So the function, and each
// loop that can be entered other than at its header, starts with a table of its own,
// which a pc of 0 passes by. Loops without calls need none.

import { concat, empty, leb, op } from "./binary.js";
import { nestLoops, nodesOf } from "./loops.js";
import { parse } from "./parse.js";

/** @import { Item } from "./loops.js" */

/** Go branches to a label here, whose number differs from call to call and so compresses badly. */
const unwindIfTold = [op.if, empty, op.i32Const, 1, op.return, op.end];

/** @param {Uint8Array} body A function's. @param {Set<number>} exits The functions that never return. */
export function directBranches(body, exits) {
  const routine = parse(body, exits);
  return routine ? write(routine) : body;
}

/** @param {import("./parse.js").Routine} routine */
function write({ head, tail, table, pieces, entries }) {
  const successors = pieces.map((steps) => steps.flatMap((step) => ("to" in step ? [step.to] : [])));
  const top = nestLoops(successors, entries);

  /** The loops around each piece, outermost first, and then the piece. @type {Item[][]} */
  const paths = [];
  /** @param {Item[]} items @param {Item[]} path */
  function trace(items, path) {
    for (const item of items) {
      if (typeof item === "number") paths[item] = [...path, item];
      else trace(item, [...path, item]);
    }
  }
  trace(top, []);

  /** The item whose start an edge leads to: a loop that it repeats or enters, or else the piece. */
  const goal = (/** @type {number} */ from, /** @type {number} */ to) =>
    paths[to].find((item, level) => item !== paths[from][level] || headerOf(item) === to) ?? to;
  const edges = nodesOf(top).flatMap((from) => successors[from].map((to) => ({ to, item: goal(from, to) })));
  for (const { to, item } of edges) if (headerOf(item) !== to) entries.add(to);
  const tabled = new Set([...entries].flatMap((to) => paths[to].filter((item) => headerOf(item) !== to)));

  /** @type {ArrayLike<number>[]} */
  const out = [head];
  /** The open blocks, by the item that follows each, and the open loops. @type {(Item | "trap")[]} */
  const labels = [];
  /** @param {Item | "trap"} item */
  const label = (item) => leb(labels.length - 1 - labels.lastIndexOf(item));

  /** Sends a pc on to the item that holds its piece. @param {Item[]} items @param {number} level */
  function writeTable(items, level) {
    const first = level ? items[0] : paths[0][0];
    out.push([op.block, empty]);
    labels.push("trap");
    out.push([op.localGet, 0, op.i32Eqz, op.brIf], label(first));
    const targets = table.map((to) =>
      entries.has(to) && (!level || paths[to][level - 1] === items) ? to : -1,
    );
    const [lo, hi] = [targets.findIndex((to) => to >= 0), targets.findLastIndex((to) => to >= 0)];
    out.push([op.localGet, 0, op.i32Const, ...leb(lo), op.i32Sub, op.brTable], leb(hi + 1 - lo));
    for (const to of [...targets.slice(lo, hi + 1), -1]) out.push(label(to < 0 ? "trap" : paths[to][level]));
    out.push([op.end, op.unreachable]);
    labels.pop();
  }

  /** @param {number} from @param {Item | undefined} next What follows the piece. */
  function writePiece(from, next) {
    for (const step of pieces[from]) {
      if (step instanceof Uint8Array) {
        out.push(step);
      } else if ("depth" in step) {
        // The only calls inside a block are those of a nil check and of a stack check, which always
        // unwind. Once it knows that, an engine need not save its registers for them.
        out.push(step.depth > 0 ? [op.return] : unwindIfTold);
      } else {
        const item = goal(from, step.to);
        const pc = headerOf(item) === step.to ? 0 : table.indexOf(step.to);
        if (tabled.has(item)) out.push([op.i32Const, ...leb(pc), op.localSet, 0]);
        if (step.conditional) out.push([op.brIf], label(item));
        else if (item !== next || step !== pieces[from].at(-1)) out.push([op.br], label(item));
      }
    }
  }

  /** @param {Item[]} items @param {number} level */
  function writeItems(items, level) {
    for (const item of items.toReversed()) {
      out.push([op.block, empty]);
      labels.push(item);
    }
    if (!level || tabled.has(items)) writeTable(items, level);
    for (const [i, item] of items.entries()) {
      out.push([op.end]);
      labels.pop();
      if (typeof item === "number") {
        writePiece(item, items[i + 1]);
      } else {
        out.push([op.loop, empty]);
        labels.push(item);
        writeItems(item, level + 1);
        out.push([op.end]);
        labels.pop();
      }
    }
  }

  writeItems(top, 0);
  return concat([...out, tail]);
}

/** @param {Item} item */
const headerOf = (item) => (typeof item === "number" ? item : item[0]);
