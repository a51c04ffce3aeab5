// Scenes of a few bytes that ask for more than a tab has.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { readCase } from "../scripts/cases.js";
import { dist } from "../scripts/paths.js";
import { assertPaperOptimum } from "./support/expect.js";

const { createSolver } = await import(pathToFileURL(join(dist, "solver.js")));
const paper = readCase("paper-2d");

test("a grid that outgrows the budget ends with a status and a whole frame, within that budget", async (t) => {
  const solver = await createSolver();
  t.after(solver.dispose);
  const limits = { cells: 2 ** 25, megabytes: 100, seconds: 3600 };
  const { frame } = await solver.update({ ...paper, method: "uniform", limits });
  assert.deepEqual([frame.status, frame.cells.length], ["memory-limit", 4 * frame.flags.length]);
  assert.ok(frame.lowerBound > 21.8 && frame.lowerBound <= 21.876206500628);
  const { bytes } = await solver.memory();
  assert.ok(bytes <= 100 * 2 ** 20, `it took ${bytes} bytes`);
  assertPaperOptimum((await solver.update(paper)).frame);
});

test("a frame's certificate is coarser where each point is a sum over many samples", async (t) => {
  const solver = await createSolver();
  t.after(solver.dispose);
  await solver.configure({ samples: [100_000], kernel: { type: "neuron", slopes: [1, 50] } });
  const {
    certificate,
    certificateSize: [columns, rows],
  } = await solver.reset();
  assert.ok(certificate.length === columns * rows && certificate.length < 1000);
});
