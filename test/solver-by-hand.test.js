// The calls with which a reader takes a run apart: holding the polish back, splitting, judging a guess.

import assert from "node:assert/strict";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { readCase } from "../scripts/cases.js";
import { dist } from "../scripts/paths.js";
import { assertNear, assertPaperOptimum } from "./support/expect.js";

const { createSolver } = await import(pathToFileURL(join(dist, "solver.js")));

const paper = readCase("paper-2d");
const coarse = { ...paper, precision: 4 };

/** A frame without what depends on the clock. */
const timeless = (frame) => ({ ...frame, seconds: null });

/** A solver in Node, and a function that ends its worker. */
async function start(t) {
  const [solver, [worker]] = await Promise.all([createSolver(), once(process, "worker")]);
  t.after(solver.dispose);
  return { solver, kill: () => worker.terminate() };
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

const vertices = (frame) => frame.history.map((row) => row.vertices);

/** Splits the square, then its low corner twice, and lets the selector make one more iteration. */
async function splitByHand(solver) {
  await solver.configure(paper);
  const frames = [await solver.step()];
  for (let i = 0; i < 3; i++) frames.push(await solver.split([[0.1, 0.1]]));
  return [...frames, await solver.step()];
}

test("a split adds the vertices of its cells alone, and the selector takes over", async (t) => {
  const { solver } = await start(t);
  const frames = await splitByHand(solver);
  assert.deepEqual(vertices(frames[3]), [4, 9, 14, 19]);
  await assert.rejects(solver.split([[0.5, 2]]), { message: /points/ });
  await assert.rejects(solver.split("all"), { field: "points" });
  assertPaperOptimum(await solver.solve());
});

test("seek replays splits, until a step or a reset leaves them behind", async (t) => {
  const { solver } = await start(t);
  const frames = await splitByHand(solver);
  for (const i of [2, 0, 4, 1]) assert.deepEqual(timeless(await solver.seek(i)), timeless(frames[i]));
  await solver.step();
  assert.deepEqual(vertices(await solver.seek(3)), [4, 9, 25, 81]);
  await splitByHand(solver);
  await solver.reset();
  assert.deepEqual(vertices(await solver.seek(3)), [4, 9, 25, 81]);
});

test("a new worker replays splits, those that lie ahead included", async (t) => {
  const { solver, kill } = await start(t);
  const frames = await splitByHand(solver);
  await solver.seek(2);
  await kill();
  assert.deepEqual(timeless(await solver.seek(4)), timeless(frames[4]));
});

test("a new worker replays a split that reopened a polished run", async (t) => {
  const { solver, kill } = await start(t);
  const { frame } = await solver.update(coarse);
  await solver.split([[0.9, 0.1]]);
  const reopened = await solver.solve({ frame: true });
  assert.ok(reopened.history.length > frame.history.length);
  await kill();
  assert.deepEqual(timeless(await solver.step()), timeless(reopened));
});

test("a guess is priced and bounded, and the run stays as it was", async (t) => {
  const { solver } = await start(t);
  const { setup, frame } = await solver.update(paper);
  const view = { lo: [0, 0], hi: [1, 1], size: [3, 2] };
  const nothing = await solver.judge([], { view });
  assertNear(
    nothing.objective,
    setup.measurements.reduce((sum, y) => sum + (y * y) / 2, 0),
    1e-12,
  );
  assert.ok(nothing.lowerBound <= frame.objective && nothing.peak > 1);
  assertNear(Math.max(...nothing.certificate.map(Math.abs)), nothing.peak, 1e-3, "the peak");
  assert.deepEqual([nothing.stage, nothing.cells.length, nothing.view.values.length], ["guess", 0, 6]);

  const best = await solver.judge(frame.spikes);
  assertPaperOptimum({ ...best, status: "converged" });
  await assert.rejects(solver.judge([{ position: [0.5], weight: 1 }]), { message: /spikes/ });
  await assert.rejects(solver.judge(), { field: "spikes" });
  assert.deepEqual(timeless(await solver.step()), timeless(frame));
});

test("the paper's example appears not to be degenerate", async (t) => {
  const { solver } = await start(t);
  const { frame } = await solver.update(paper);
  const { holds, sources, otherPeak } = await solver.degeneracy();
  assert.ok(holds && otherPeak < 1 && sources.every(({ curvature }) => curvature > 0));
  assert.deepEqual(
    sources.map(({ position }) => position),
    frame.spikes.map(({ position }) => position),
  );
});

test("outside the ball the cost is Infinity, which no test for a small gap passes", async (t) => {
  const { solver } = await start(t);
  await solver.configure({ ...readCase("paper-1d"), loss: { type: "ball", radius: 0 } });
  const { objective, gap, history } = await solver.step();
  const guess = await solver.judge([]);
  for (const cost of [objective, gap, history[0].objective, guess.objective, guess.gap])
    assert.equal(cost, Infinity);
  assertNear((await solver.solve()).objective, 17, 1e-6, "the true sources' mass");
  assert.equal((await solver.study()).rows[0].gap, Infinity);
});

test("a frame's baseline is the background's share of its fit", async (t) => {
  const { solver } = await start(t);
  const measurements = Array.from({ length: 30 }, (_, i) => 5 + i / 10);
  const scene = { samples: [30], kernel: { sigma: 0.05 }, measurements };
  const { frame } = await solver.update({ ...scene, background: { level: 1, smooth: { intervals: [2] } } });
  assert.deepEqual([frame.spikes, frame.smooth.length], [[], 5]);
  for (const [m, y] of measurements.entries()) assertNear(frame.baseline[m], y, 1e-6, "the baseline");
  assert.equal((await solver.update(scene)).frame.baseline, undefined);
});

test("a kernel with an axis of its own has frames over its sources' domain", async (t) => {
  const { solver } = await start(t);
  const { presets, kernels } = await solver.catalog();
  for (const name of ["variable-width", "neuron", "astigmatic"]) {
    const { scene } = presets.find(({ id }) => id === name);
    const { dimension, measurements } = await solver.configure(scene);
    const frame = await solver.seek(2);
    assert.equal(kernels.find((kernel) => kernel.name === name).extraAxes, 1);
    assert.deepEqual(
      [dimension - 1, frame.certificateSize.length, frame.cells.length, frame.fit.length],
      [scene.samples.length, dimension, 2 * dimension * frame.bounds.length, measurements.length],
    );
  }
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

test("a loss's weights go there and back, and a bad one is named", async (t) => {
  const { solver } = await start(t);
  const weighted = (weights) => ({
    samples: [3],
    kernel: { sigma: 0.3 },
    measurements: [1, 9, 2],
    lambda: 100,
    loss: { weights },
  });
  const { setup, frame } = await solver.update(weighted(Float32Array.of(2, 0, 0.5)));
  assert.deepEqual(setup.scene.loss, { type: "squares", weights: [2, 0, 0.5] });
  assertNear(frame.objective, 2, 1e-12, "the objective");
  for (const bad of [[1, -1, 1], [1, null, 1], [1, "1", 1], [1], []]) {
    await assert.rejects(solver.configure(weighted(bad)), { field: /^loss\.weights/ });
  }
});

test("a scene's lists may be typed arrays of any kind", async (t) => {
  const { solver } = await start(t);
  const counts = [0, 1, 5, 9, 5, 1, 0, 0];
  const solve = async (samples, measurements) =>
    timeless((await solver.update({ samples, kernel: { sigma: 0.12 }, measurements })).frame);
  assert.deepEqual(await solve(Int32Array.of(8), Uint16Array.from(counts)), await solve([8], counts));
});
