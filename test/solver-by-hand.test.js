// The calls with which a reader takes a run apart: holding the polish back, and asking for the proof.

import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { readCase } from "../scripts/cases.js";
import { assertNear, assertPaperOptimum } from "./support/expect.js";
import { inNode } from "./support/library.js";

const paper = readCase("paper-2d");
const coarse = { ...paper, precision: 4 };

/** A frame without what depends on the clock. */
const timeless = (frame) => ({ ...frame, seconds: null });

/** A solver in Node, and a function that ends its worker. */
async function start(t) {
  const solver = await inNode(t, () => Promise.all([createSolver(), once(process, "worker")]));
  return { solver: solver[0], kill: () => solver[1][0].terminate() };
}

test("a held run shows its last row, and the next step is the polish", async (t) => {
  const { solver } = await start(t);
  const { frame: held } = await solver.update(coarse, { hold: true });
  const { objective, lowerBound } = held.history.at(-1);
  assert.deepEqual(
    [held.stage, held.held, held.objective, held.lowerBound],
    ["iteration", true, objective, lowerBound],
  );
  assert.deepEqual(timeless(await solver.step({ hold: true })), timeless(held));

  const polished = await solver.step();
  assert.deepEqual([polished.stage, polished.held, polished.history], ["polish", false, held.history]);
  assertPaperOptimum(polished);
  assert.ok(held.gap > 1e6 * polished.gap);

  const last = held.history.length - 1;
  assert.deepEqual(timeless(await solver.seek(last, { hold: true })), timeless(held));
  assert.deepEqual(timeless(await solver.seek(last)), timeless(polished));
  assert.deepEqual((await solver.seek(1)).held, false);
});

test("a new worker holds where the last one held", async (t) => {
  const { solver, kill } = await start(t);
  const { frame } = await solver.update(coarse, { hold: true });
  await kill();
  assert.deepEqual(timeless(await solver.step({ hold: true })), timeless(frame));
});

test("the dual vector comes on request, and its value is the lower bound", async (t) => {
  const { solver } = await start(t);
  const { measurements } = await solver.configure(paper);
  assert.deepEqual(Object.keys(await solver.solve()), [
    "version",
    "status",
    "spikes",
    "objective",
    "lowerBound",
    "gap",
    "history",
  ]);
  const { dual, lowerBound } = await solver.solve({ dual: true });
  const value = dual.reduce((sum, p, m) => sum + p * measurements[m] - (p * p) / 2, 0);
  assertNear(value, lowerBound, 1e-10, "the dual's value");
});

test("an ascent's path leads from its start to its end", async (t) => {
  const { solver } = await start(t);
  await solver.configure({ ...paper, method: "frank-wolfe" });
  const { trials } = await solver.seek(1);
  assert.ok(trials.length > 1);
  for (const { from, to, path } of trials) assert.deepEqual([path[0], path.at(-1)], [from, to]);
});

test("a scene's lists may be typed arrays of any kind", async (t) => {
  const { solver } = await start(t);
  const counts = [0, 1, 5, 9, 5, 1, 0, 0];
  const solve = async (samples, measurements) =>
    timeless((await solver.update({ samples, kernel: { sigma: 0.12 }, measurements })).frame);
  assert.deepEqual(await solve(Int32Array.of(8), Uint16Array.from(counts)), await solve([8], counts));
});
