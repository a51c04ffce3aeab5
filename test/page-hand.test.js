// The user as the algorithm, and as the lecturer.

import assert from "node:assert/strict";
import { test } from "node:test";
import { near, OPTIMUM_1D, OPTIMUM_2D, openGrid, openSolved } from "./support/grid.js";

async function takeUp(grid, way) {
  await grid.tab("By hand").click();
  await grid.element.getByRole("radio", { name: way }).check();
}

/** J of a measure in the paper's 1D example, from its definition. */
function cost1D(spikes) {
  const blur = (list, z) =>
    list.reduce((sum, { position: [x], weight }) => sum + weight * Math.exp(-((x - z) ** 2) / 0.02), 0) /
    (0.1 * Math.sqrt(2 * Math.PI));
  const truth = [
    { position: [1 / 3], weight: 8 },
    { position: [2 / 3], weight: -9 },
  ];
  let cost = spikes.reduce((sum, { weight }) => sum + Math.abs(weight), 0);
  for (let i = 0; i < 20; i++) cost += (blur(spikes, i / 20) - blur(truth, i / 20)) ** 2 / 2;
  return cost;
}

test("a guess is placed by key, costed against the proven floor, undone and kept in the link", async (t) => {
  const { page, grid } = await openSolved(t, "#preset=paper-1d");
  await takeUp(grid, /Place the sources/);
  const empty = await grid.until(({ result }) => result.spikes.length === 0);
  assert.ok(near(empty.objective, cost1D([])) && near(empty.lowerBound, OPTIMUM_1D));
  assert.equal(await grid.handle(1).count(), 0, "the truth is hidden");

  await grid.picture().press("a");
  const placed = await grid.until(({ result }) => result.spikes.length === 1);
  await grid.element
    .getByLabel(/^Guess 1\b/)
    .first()
    .press("ArrowLeft");
  const guessed = await grid.until(({ result }, cost) => result.objective !== cost, placed.objective);
  await page.waitForURL(/mode=guess&guess=/);
  assert.ok(near(guessed.objective, cost1D(guessed.spikes)));
  assert.ok(near(guessed.gap, guessed.objective - OPTIMUM_1D));
  assert.equal((await grid.readout()).Status, "Your guess");

  await grid.button("Clear").click();
  await grid.until(({ result }) => result.spikes.length === 0);
  await grid.button("Undo").click();
  assert.deepEqual(await grid.until(({ result }) => result.spikes.length === 1), guessed);

  await grid.button("New puzzle").click();
  await grid.until(
    ({ scene, result }) => scene.spikes[0].position[0] !== 1 / 3 && result.spikes.length === 0,
  );
  await grid.button("Done").click();
  assert.ok((await grid.solved()).gap < 1e-6);
});

test("a link holds a guess, and the truth is within 1% of the floor", async (t) => {
  const spikes = [
    { position: [1 / 3], weight: 8 },
    { position: [2 / 3], weight: -9 },
  ];
  const { grid } = await openGrid(t, `#preset=paper-1d&mode=guess&guess=${JSON.stringify({ spikes })}`);
  assert.ok(near((await grid.until(({ result }) => result.spikes.length === 2)).objective, 17));
  assert.equal((await grid.readout()).Status, "Within 1%");
});

test("cells are split by finger and key, against the selectors, and the algorithm takes over", async (t) => {
  const { page, grid } = await openSolved(t, "#preset=paper-1d", { hasTouch: true });
  const vertices = (count) => grid.until(({ result }, n) => result.history.at(-1)?.vertices === n, count);
  await takeUp(grid, /Split the cells/);
  await vertices(2);
  await grid.button("Split all").click();
  await vertices(3);
  await grid.button("Split all").click();
  await vertices(5);
  const { width, height } = await grid.picture().boundingBox();
  await grid.picture().tap({ position: { x: 0.45 * width, y: 0.6 * height } });
  await vertices(6);
  await grid.picture().press("ArrowRight");
  await page.keyboard.press("Enter");
  const mine = await vertices(7);
  assert.ok(mine.lowerBound <= OPTIMUM_1D && mine.objective > OPTIMUM_1D);
  assert.equal((await grid.scene()).partition.length, 5);

  const scores = grid.element.locator(".scores tbody tr");
  await scores.filter({ hasText: "First order" }).waitFor();
  assert.match(await scores.first().innerText(), /^You, with Taylor bounds\s+7\s/);

  await page.waitForURL(/mode=split/);
  await grid.button("Share").click();
  await page.goto(await grid.element.getByLabel("Link", { exact: true }).inputValue());
  assert.deepEqual(await vertices(7), mine);
  await grid.button("Let it take over").click();
  await grid.button("Run to the end").click();
  const { history, objective } = await grid.solved();
  assert.ok(history[0].vertices === 7 && near(objective, OPTIMUM_1D));
});

test("an iteration is stepped through as solve, bound, split", async (t) => {
  const { page, grid } = await openSolved(t, "#preset=paper-1d");
  await takeUp(grid, /Take an iteration apart/);
  await grid.pausedAt(0);
  for (const [phase, iteration] of [
    ["Bound", 0],
    ["Split", 0],
    ["Solve", 1],
    ["Bound", 1],
  ]) {
    await grid.button("Step").click();
    await grid.element.locator(".phases").getByRole("button", { name: phase, pressed: true }).waitFor();
    await grid.pausedAt(iteration);
  }
  await page.waitForURL(/phase=bound&at=1/);
  await page.reload();
  await grid.pausedAt(1);
  await grid.text("Prove a bound on");
});

test("a Frank-Wolfe start that is dragged to the missed source closes the gap", async (t) => {
  const { page, grid } = await openSolved(t, "#preset=few-starts");
  const start = await grid.element
    .getByLabel(/^Start 1\b/)
    .first()
    .boundingBox();
  const source = await grid.handle(1).boundingBox();
  await page.mouse.move(start.x + start.width / 2, start.y + start.height / 2);
  await page.mouse.down();
  await page.mouse.move(source.x + source.width, start.y + start.height / 2, { steps: 4 });
  await page.mouse.up();
  const { spikes } = await grid.solved((scene) => scene.startPoints?.[0][0] < 0.2);
  assert.ok(spikes.some(({ position }) => Math.abs(position[0] - 0.08) < 0.01));
});

test("the charts fill the stage, and are exported", async (t) => {
  const { page, grid } = await openSolved(t, "#preset=paper-1d&tab=charts");
  await grid.text("Errors are measured");
  await grid.button("Fill the stage").click();
  const box = await grid.element.locator(".stage > .charts").boundingBox();
  assert.ok(box.width > 800 && box.height > 400);
  await grid.element.locator(".stage > .charts canvas").first().waitFor();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    grid.button("Export the charts as SVG").click(),
  ]);
  assert.match(download.suggestedFilename(), /-charts\.svg$/);
  await page.waitForURL(/stage=charts/);
});

test("presenting fills the screen, and a clicker's keys step", async (t) => {
  const { page, grid } = await openSolved(t);
  await grid.button("Present").click();
  await grid.tab("Explore").waitFor({ state: "hidden" });
  assert.ok((await grid.element.locator(".stage").boundingBox()).width > 1200);
  await page.keyboard.press("Home");
  await grid.pausedAt(-1);
  for (const key of ["PageDown", "ArrowRight", "PageDown", "PageUp"]) await page.keyboard.press(key);
  await grid.pausedAt(1);
  await page.keyboard.press("End");
  assert.ok(near((await grid.solved()).objective, OPTIMUM_2D));
  await page.keyboard.press("Escape");
  await grid.tab("Explore").waitFor();
});
