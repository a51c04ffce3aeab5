import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear } from "./support/expect.js";
import { PAPER_1D } from "./support/grid.js";
import { eventually, openPicture, PHONE } from "./support/picture.js";

const spike = async (grid, number) => (await grid.scene()).spikes[number - 1];
const hasFocus = (locator) => locator.evaluate((node) => node.matches(":focus"));

test("a spike keeps the offset at which it was grabbed, and stays in the domain", async (t) => {
  const { page, grid, picture } = await openPicture(t);
  const project = await picture.projection();
  const offset = ([x, y]) => [x + 9, y - 6];
  await page.mouse.move(...offset(project(1 / 3, 1 / 3)));
  await page.mouse.down();
  await page.mouse.move(...offset(project(0.6, 0.2)), { steps: 4 });
  const { position, weight } = await spike(grid, 1);
  assertNear(position[0], 0.6, 0.003);
  assertNear(position[1], 0.2, 0.003);
  assert.equal(weight, -9);

  await page.mouse.move(1270, 715, { steps: 2 });
  await page.mouse.up();
  await page.mouse.move(...project(0.5, 0.5));
  assert.deepEqual((await spike(grid, 1)).position, [1, 0]);
});

test("the numbers catch up with a handle that is held still, and its picture is redrawn in full once let go", async (t) => {
  const { page, grid, picture } = await openPicture(t);
  const project = await picture.projection();
  const canvas = grid.element.locator(".sg-figure-picture > canvas");
  const pixels = () => canvas.evaluate((node) => node.toDataURL());
  await page.mouse.move(...project(1 / 3, 1 / 3));
  await page.mouse.down();
  await page.mouse.move(...project(0.85, 0.15), { steps: 8 });
  await eventually(async () =>
    assert.match(await grid.element.locator(".sources").innerText(), /0\.8[45]\d{4}/),
  );
  await grid.element.locator("xpath=self::*[@status='converged']").waitFor();
  const held = await pixels();

  await page.mouse.up();
  await eventually(async () => assert.ok((await pixels()) !== held));
  assert.equal(await canvas.evaluate((node) => getComputedStyle(node).imageRendering), "auto");
});

test("a click on a handle changes nothing", async (t) => {
  const { grid } = await openPicture(t);
  const before = await grid.scene();
  await grid.handle(2).click();
  await grid.element.getByRole("group", { name: "Selection" }).waitFor();
  assert.deepEqual(await grid.scene(), before);
});

test("the keyboard moves, weighs, adds and deletes spikes", async (t) => {
  const { page, grid, picture } = await openPicture(t);
  await grid.handle(2).focus();
  for (const key of ["ArrowRight", "ArrowRight", "Shift+ArrowUp", "+", "+", "-"])
    await page.keyboard.press(key);
  const moved = await spike(grid, 2);
  assertNear(moved.position[0], 1 / 3 + 0.02, 1e-12);
  assertNear(moved.position[1], 2 / 3 + 0.001, 1e-12);
  assert.equal(moved.weight, 8.5);
  await grid.element.getByRole("button", { name: "Spike 2, weight +8.5, at 0.353, 0.668" }).waitFor();

  await page.keyboard.press("Enter");
  await page.keyboard.type("-2,5\n");
  assert.equal((await spike(grid, 2)).weight, -2.5);
  await page.keyboard.press("Escape");
  await page.keyboard.press("Delete");
  assert.deepEqual(
    (await grid.scene()).spikes.map(({ weight }) => weight),
    [-9, 5],
  );
  assert.ok(await hasFocus(grid.handle(2)));

  await picture.node.focus();
  await page.keyboard.press("a");
  assert.ok(await hasFocus(grid.handle(3)));
  await grid.until(({ result }) => result.status === "converged" && result.spikes.length >= 3);
});

test("the mouse adds a spike where it double-clicks, and the spike's controls weigh, flip and delete it", async (t) => {
  const { page, grid, picture } = await openPicture(t);
  await page.mouse.dblclick(...(await picture.projection())(0.8, 0.25));
  const { position, weight } = await spike(grid, 4);
  assertNear(position[0], 0.8, 0.003);
  assertNear(position[1], 0.25, 0.003);
  assert.equal(weight, 8);

  await grid.button("Decrease").click();
  await grid.button("Flip the sign").click();
  assert.equal((await spike(grid, 4)).weight, -7.5);
  const box = grid.element.getByRole("textbox", { name: "Weight", exact: true });
  await box.fill("heavy");
  await box.press("Enter");
  assert.equal(await box.inputValue(), "-7.5");
  await grid.button("Delete").click();
  assert.equal((await grid.scene()).spikes.length, 3);
});

test("in 1D a stem's height is its weight, and the handle stays under the pointer", async (t) => {
  const { page, grid, picture } = await openPicture(t, { scene: PAPER_1D });
  const [x, y] = await picture.centre(1);
  await grid.drag(1, -80, -15, { release: false });
  await grid.solved((scene) => scene.spikes[0].weight > 10);
  await eventually(async () => {
    const [nowX, nowY] = await picture.centre(1);
    assert.ok(Math.hypot(nowX - x + 80, nowY - y + 15) < 1.5);
  });
  await page.mouse.up();
  assert.ok((await spike(grid, 1)).position[0] < 0.25);
});

test("a finger drags a handle without scrolling, a cancelled touch ends the drag, and the picture scrolls", async (t) => {
  const { page, grid, picture } = await openPicture(t, {}, PHONE);
  const swipe = ([x, y]) => [0, 20, 40, 60].map((up) => [[x, y - up]]);
  await picture.touch(swipe(await picture.centre(1)), "touchCancel");
  await grid.solved((scene) => scene.spikes[0].position[1] > 0.45);
  assert.equal(await page.evaluate(() => scrollY), 0);
  // The controls keep out of the way for as long as a drag lasts.
  await grid.button("Flip the sign").tap();
  assert.equal((await spike(grid, 1)).weight, 9);

  const before = await grid.scene();
  const [x, y] = await picture.centre(1);
  await picture.touch(swipe([x + 130, y + 110]));
  await page.waitForFunction(() => scrollY > 0);
  assert.deepEqual(await grid.scene(), before);
});

test("a spline's points are dragged, steered, added and deleted", async (t) => {
  const { page, grid, picture } = await openPicture(t, { preset: "spline" });
  const before = await grid.scene();
  const [count] = before.samples;
  const point = grid.element.getByRole("button", { name: /^Point 3,/ });
  const [x, y] = await picture.centre(3, point);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x, y - 40, { steps: 3 });
  await page.mouse.up();
  await page.keyboard.press("ArrowRight");
  const after = await grid.scene();
  assert.ok(after.measurements[2] > before.measurements[2] + 0.1);
  assertNear(after.axes[0].positions[2], before.axes[0].positions[2] + 0.01, 1e-12);

  await grid.button("Add point").click();
  await grid.solved((scene, n) => scene.samples[0] === n + 1 && scene.measurements.length === n + 1, count);
  for (let i = 0; i < count + 1; i++) await page.keyboard.press("Delete");
  await grid.solved((scene) => scene.samples[0] === 4);
});

test("in 3D the octree turns, the slice moves, and a spike is dragged within it", async (t) => {
  const { page, grid, picture } = await openPicture(t, { preset: "cube" });
  const octree = grid.element.getByRole("application", { name: /^Octree/ });
  const before = await octree.screenshot();
  await octree.hover();
  await page.mouse.down();
  const [x, y] = await picture.centre(0, octree);
  await page.mouse.move(x - 40, y, { steps: 2 });
  await page.mouse.up();
  await octree.press("ArrowDown");
  await eventually(async () =>
    assert.deepEqual(await picture.view().then((v) => [v.yaw, v.pitch]), [52, 32]),
  );
  await octree.blur();
  assert.notDeepEqual(await octree.screenshot(), before);

  const slider = grid.element.getByRole("slider", { name: "Slice position" });
  await slider.fill("0.9");
  await eventually(async () => assert.equal((await picture.view()).slice, 0.9));

  const start = await spike(grid, 2);
  await grid.drag(2, 30, 0);
  await page.keyboard.press("PageUp");
  const { position } = await spike(grid, 2);
  assert.ok(position[0] > start.position[0] + 0.05);
  assert.equal(position[1], start.position[1]);
  assertNear(position[2], start.position[2] + 0.01, 1e-12);
  await eventually(async () => assert.equal((await picture.view()).slice, position[2]));
});

test("many spikes share one tab stop, and N goes from each to the next", async (t) => {
  const spikes = Array.from({ length: 30 }, (_, i) => ({ position: [(i + 0.5) / 30], weight: 5 }));
  const scene = { samples: [300], kernel: { sigma: 0.005 }, spikes };
  const { page, grid, picture } = await openPicture(t, { scene });
  assert.equal(await picture.node.locator(".sg-figure-handle[tabindex='0']").count(), 1);
  await grid.handle(1).focus();
  for (const key of "nnp") await page.keyboard.press(key);
  assert.ok(await hasFocus(grid.handle(2)));
});

test("locked spikes and a locked view stay as they are", async (t) => {
  const { page, grid, picture } = await openPicture(t);
  await grid.element.evaluate((element) => element.setAttribute("lock", "spikes view"));
  await grid.button("Add spike").waitFor({ state: "hidden" });
  const [scene, place] = [await grid.scene(), await picture.centre(1)];
  await grid.drag(1, 60, 0);
  for (const key of ["ArrowLeft", "Delete", "z", "Escape", "+", "a"]) await page.keyboard.press(key);
  await page.evaluate(() => new Promise(requestAnimationFrame));
  assert.deepEqual(await grid.scene(), scene);
  assert.deepEqual(await picture.centre(1), place);
});
