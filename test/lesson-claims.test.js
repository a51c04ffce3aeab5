// What our lessons' texts say of their scenes, held against the solver.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { dist } from "../scripts/paths.js";

const { createSolver } = await import(pathToFileURL(join(dist, "solver.js")));
const solver = await createSolver();
after(() => solver.dispose());
const { presets } = await solver.catalog();

function sceneOf(name, number, changes) {
  const { steps } = JSON.parse(readFileSync(new URL(`../lessons/${name}.json`, import.meta.url)));
  const { preset, scene } = steps[number - 1];
  const fields = { ...presets.find(({ id }) => id === preset)?.scene, ...scene, ...changes };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null));
}

const run = async (scene, hold = false) => (await solver.update(scene, { hold })).frame;
const gapOf = ({ objective, lowerBound }) => objective - lowerBound;
const between = (value, lo, hi) => assert.ok(value >= lo && value <= hi, `${value} is not in [${lo}, ${hi}]`);

/** The vertices that a run needs for a gap. */
const needs = async (scene, gap) =>
  (await run(scene, true)).history.find((row) => gapOf(row) <= gap).vertices;

test("the tour: the truth costs 16, and the cheapest sources are lighter", async () => {
  const scene = sceneOf("tour", 3);
  const { spikes } = await run(scene);
  assert.ok(spikes.length === 2 && spikes.every(({ weight }, i) => weight < scene.spikes[i].weight));
  between((await solver.judge(scene.spikes)).objective, 16 - 1e-9, 16 + 1e-9);
});

test("the tour: 65 vertices if all are split; later 6 vertices and a quarter of the gap per iteration", async () => {
  const { history } = await run(sceneOf("tour", 7, { method: "uniform", precision: 8 }), true);
  assert.equal(history.find(({ objective }) => objective <= 14.63).vertices, 65);
  assert.equal(history.at(-1).objective.toFixed(2), "14.59");
  const rows = (await run(sceneOf("tour", 9), true)).history.filter((row) => gapOf(row) <= 0.05);
  between((rows.at(-1).vertices - rows[0].vertices) / (rows.length - 1), 5.5, 6.5);
  between((gapOf(rows[0]) / gapOf(rows.at(-1))) ** (1 / (rows.length - 1)), 3.5, 4.5);
});

test("the tour: in the plane, the same cost as a uniform grid for about a hundred vertices per level", async () => {
  const refined = await run(sceneOf("tour", 12), true);
  const uniform = await run(sceneOf("tour", 12, { method: "uniform" }), true);
  between(refined.objective / uniform.objective, 1 - 1e-9, 1 + 1e-9);
  const deep = (await run(sceneOf("tour", 12, { precision: 18 }), true)).history;
  for (let i = 5; i < deep.length; i++) between(deep[i].vertices - deep[i - 1].vertices, 75, 125);
});

test("the paper: two starts miss the left source, which refinement finds", async () => {
  const leftmost = ({ spikes }) => Math.min(...spikes.map(({ position }) => position[0]));
  between(leftmost(await run(sceneOf("theorem", 2))), 0.29, 0.31);
  const found = await run(sceneOf("theorem", 3));
  assert.equal(found.spikes.length, 3);
  between(leftmost(found), 0.079, 0.081);
});

test("the paper: the first-order bound reaches the same cost with far more vertices", async () => {
  const first = await run(sceneOf("theorem", 4), true);
  const second = await run(sceneOf("theorem", 4, { selector: "second-order" }), true);
  between(first.objective / second.objective, 1 - 1e-9, 1 + 1e-9);
  assert.ok(first.history.at(-1).vertices > 4 * second.history.at(-1).vertices);
});

test("the paper: the gradient test clears a cell in view whose bound is above 1", async () => {
  const cellWith = async (selector) => {
    await solver.configure(sceneOf("theorem", 5, { selector }));
    await solver.seek(6);
    const { bound, candidate } = await solver.inspect([0.32]);
    return [bound > 1, candidate];
  };
  assert.deepEqual(await cellWith("second-order-gradient"), [true, false]);
  assert.deepEqual(await cellWith("second-order"), [true, true]);
});

test("the paper: a source outside is found on the edge, and close sources take more cells", async () => {
  assert.deepEqual(
    (await run(sceneOf("theorem", 6))).spikes.map(({ position }) => position[0]),
    [0],
  );
  const apart = sceneOf("theorem", 7);
  const close = { ...apart, spikes: [apart.spikes[0], { position: [0.43], weight: 9 }] };
  const candidates = async (scene) => (await run(scene, true)).history.at(-1).candidates;
  assert.ok((await candidates(close)) >= 2 * (await candidates(apart)));
});

test("the paper: a narrower blur lengthens the burn-in, and a level divides the excess cost by about 4", async () => {
  const doublings = async (sigma) => {
    const { history } = await run(sceneOf("theorem", 8, { kernel: { type: "gaussian", sigma } }), true);
    return history.findIndex((row, i) => i > 0 && row.vertices < 1.5 * history[i - 1].vertices);
  };
  assert.ok((await doublings(0.04)) > (await doublings(0.1)));
  const excess = async (precision) =>
    (await run(sceneOf("theorem", 9, { precision }))).objective - 16.980479353875;
  between(((await excess(6)) / (await excess(16))) ** 0.1, 3.3, 4.7);
});

test("the exercises: the counts of vertices that they quote", async () => {
  assert.equal(await needs(sceneOf("exercises", 2, { method: "uniform", precision: 9 }), 0.01), 257);
  assert.equal(await needs(sceneOf("exercises", 2), 0.01), 49);
  assert.ok((await needs(sceneOf("theorem", 10), 0.1)) > 30, "the goal beats the tightest selector");
});

test("the exercises: λ can be too small or too large, and a wide blur merges the pair", async () => {
  const count = async (number, changes) => (await run(sceneOf("exercises", number, changes))).spikes.length;
  assert.ok((await count(3)) > 10);
  assert.equal(await count(3, { lambda: 8 }), 2);
  assert.equal(await count(4), 1);
});
