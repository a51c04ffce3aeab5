import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear } from "./support/expect.js";
import { openPicture, PHONE } from "./support/picture.js";

const spike = async (picture, number) => (await picture.scene()).spikes[number - 1];
const hasFocus = (locator) => locator.evaluate((node) => node.matches(":focus"));
const press = async (page, ...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

test("a source is dragged in either half of the overview, keeps its grab offset, and stays in the domain", async (t) => {
  const { page, picture } = await openPicture(t, { options: { cue: true } });
  await page.getByText("Drag me").waitFor();
  const offset = ([x, y]) => [x + 9, y - 6];
  for (const [panel, to] of [
    [0.6, 0.2],
    [0.2, 0.1],
  ].entries()) {
    const project = await picture.projection(panel);
    await page.mouse.move(...offset(project(...(await spike(picture, 1)).position)));
    await page.mouse.down();
    await page.mouse.move(...offset(project(...to)), { steps: 3 });
    await page.mouse.up();
    const { position, weight } = await spike(picture, 1);
    for (const axis of [0, 1]) assertNear(position[axis], to[axis], 0.02);
    assert.equal(weight, -9);
  }
  assert.equal(await page.getByText("Drag me").count(), 0);
  await picture.drag(1, 820, 90);
  assert.deepEqual((await spike(picture, 1)).position, [1, 0]);
});

test("a click on a handle changes nothing, and its bar hides nothing of the picture", async (t) => {
  const { page, picture } = await openPicture(t);
  const before = await picture.scene();
  for (const width of [1000, 360]) {
    await page.setViewportSize({ width, height: 600 });
    await picture.handle(2).click();
    assert.deepEqual(await picture.scene(), before);
    const bar = await page.getByRole("group", { name: "Selection" }).boundingBox();
    assert.ok(await page.locator(".sg-figure-legend").isHidden());
    const canvas = await picture.canvas.boundingBox();
    assert.ok(bar.y >= canvas.y + canvas.height - 3);
    assert.ok(bar.x >= 0 && bar.y + bar.height <= 600 && bar.x + bar.width <= width);
  }
});

test("the keyboard moves, weighs, adds and deletes sources, and the host hears none of it", async (t) => {
  const { page, picture } = await openPicture(t);
  await page.evaluate(() => {
    window.heard = [];
    addEventListener("keydown", ({ key }) => key === "Shift" || window.heard.push(key));
  });
  await picture.handle(2).focus();
  await press(page, "ArrowRight", "ArrowRight", "Shift+ArrowUp", "+", "+", "-");
  const moved = await spike(picture, 2);
  assertNear(moved.position[0], 1 / 3 + 0.02, 1e-12);
  assertNear(moved.position[1], 2 / 3 + 0.001, 1e-12);
  await picture.button("Spike 2, weight +8.5, at 0.353, 0.668").waitFor();

  await press(page, "Enter");
  await page.keyboard.type("-2,5\n");
  assert.equal((await spike(picture, 2)).weight, -2.5);
  await press(page, "Escape", "Delete");
  assert.deepEqual(
    (await picture.scene()).spikes.map(({ weight }) => weight),
    [-9, 5],
  );
  assert.ok(await hasFocus(picture.handle(2)));

  await picture.node.press("a");
  assert.ok(await hasFocus(picture.handle(3)));
  await picture.button("Zoom in").press("Space");
  await press(page, "q", "Control+z");
  assert.deepEqual(await page.evaluate(() => window.heard), ["q", "Control", "z"]);
});

test("a double click adds a source, and its bar weighs, flips and deletes it", async (t) => {
  const { page, picture } = await openPicture(t);
  await page.mouse.dblclick(...(await picture.projection())(0.8, 0.25));
  const { position, weight } = await spike(picture, 4);
  assertNear(position[0], 0.8, 0.005);
  assertNear(position[1], 0.25, 0.01);
  assert.equal(weight, 8);

  await picture.button("Decrease").click();
  await picture.button("Flip the sign").click();
  assert.equal((await spike(picture, 4)).weight, -7.5);
  const box = page.getByRole("textbox", { name: "Weight" });
  await box.fill("heavy");
  await box.press("Enter");
  assert.equal(await box.inputValue(), "-7.5");
  await picture.button("Delete").click();
  assert.equal((await picture.scene()).spikes.length, 3);
});

test("in 1D a stem's height is its weight on the axis, and the handle stays under the pointer", async (t) => {
  const { page, picture } = await openPicture(t, { scene: "paper-1d" });
  const [x, y] = await picture.centre(1);
  const { boxes } = await picture.svg();
  const top = (await picture.canvas.boundingBox()).y;
  const [zero, ten] = ["0", "10"].map((text) => boxes.find((box) => box.text === text && box.x < 60));
  assertNear((10 * (top + zero.y + zero.height / 2 - y)) / (zero.y - ten.y), 8, 0.04);

  await picture.drag(1, -80, -12, { release: false });
  const [nowX, nowY] = await picture.centre(1);
  assert.ok(Math.hypot(nowX - x + 80, nowY - y + 12) < 1.5);
  await page.mouse.up();
  const { position, weight } = await spike(picture, 1);
  assert.ok(position[0] < 0.25 && weight > 10);
});

test("a finger drags a handle unseen by the host, a cancelled touch ends the drag, and the picture scrolls", async (t) => {
  const { page, picture } = await openPicture(t, { view: { layer: "certificate" } }, PHONE);
  await page.evaluate(() => {
    window.moves = 0;
    for (const type of ["touchmove", "pointermove"]) addEventListener(type, () => window.moves++);
  });
  const swipe = ([x, y]) => [0, 20, 40, 60].map((up) => [[x, y - up]]);
  await picture.touch(swipe(await picture.centre(1)), "touchCancel");
  assert.ok((await spike(picture, 1)).position[1] > 0.45);
  assert.deepEqual(await page.evaluate(() => [scrollY, window.moves]), [0, 0]);
  await picture.button("Flip the sign").tap();
  assert.equal((await spike(picture, 1)).weight, 9);

  const before = await picture.scene();
  const [x, y] = await picture.centre(1);
  await picture.touch(swipe([x + 130, y + 110]));
  await page.waitForFunction(() => scrollY > 0 && window.moves > 0);
  assert.deepEqual(await picture.scene(), before);
});

test("on a scaled slide, and enlarged for a hall, the canvas is sharp and a handle follows the pointer", async (t) => {
  const { page, picture } = await openPicture(t, {}, { deviceScaleFactor: 1.5 });
  const slide = "width: 600px; height: 380px; transform: scale(1.5)";
  for (const [style, scale] of [
    ["", 1],
    [slide, 1],
    ["", 1.6],
  ]) {
    await picture.run((_, css) => {
      document.querySelector("#stage").style.cssText = css;
    }, style);
    await picture.configure({ scale });
    const box = await picture.canvas.boundingBox();
    assertNear(await picture.canvas.evaluate(({ width }) => width), 1.5 * box.width, 0.003);
    assert.ok(box.x + box.width <= 1000 && box.y + box.height <= 600);
    const [x, y] = await picture.centre(1);
    await picture.drag(1, 30, 20);
    const [nowX, nowY] = await picture.centre(1);
    assert.ok(Math.hypot(nowX - x - 30, nowY - y - 20) < 1.5);
    await page.keyboard.press("Escape");
  }
});

test("a spline's points are dragged, steered, added and deleted", async (t) => {
  const { page, picture } = await openPicture(t, { scene: "spline" });
  const before = await picture.scene();
  const [count] = before.samples;
  await picture.drag(picture.handle(3, "Point"), 0, -40);
  await press(page, "ArrowRight");
  const after = await picture.scene();
  assert.ok(after.measurements[2] > before.measurements[2] + 0.1);
  assertNear(after.axes[0].positions[2], before.axes[0].positions[2] + 0.01, 1e-12);

  await picture.button("Add point").click();
  assert.equal((await picture.scene()).measurements.length, count + 1);
  await press(page, ...Array(count + 1).fill("Delete"));
  assert.deepEqual((await picture.scene()).samples, [4]);
});

test("in 3D the octree turns, the slice moves, and a source is moved within it and in depth", async (t) => {
  const { page, picture } = await openPicture(t, { scene: "cube", at: 3 });
  const octree = page.getByRole("application", { name: /^Octree/ });
  const before = (await picture.svg()).source;
  await picture.drag(octree, -40, 0);
  await octree.press("ArrowDown");
  assert.deepEqual(await picture.run((rig) => rig.view), { yaw: 52, pitch: 32 });
  assert.notEqual((await picture.svg()).source, before);

  await page.getByRole("slider", { name: "Slice position" }).fill("0.9");
  assert.equal((await picture.view()).slice, 0.9);

  const start = await spike(picture, 2);
  await picture.drag(2, 30, 0);
  await press(page, "PageUp");
  const { position } = await spike(picture, 2);
  assert.ok(position[0] > start.position[0] + 0.05);
  assert.equal(position[1], start.position[1]);
  assertNear(position[2], start.position[2] + 0.01, 1e-12);
  assert.equal((await picture.view()).slice, position[2]);
  await page.getByRole("slider", { name: "Depth" }).fill("0.8");
  assert.equal((await spike(picture, 2)).position[2], 0.8);
});

test("many sources share one tab stop, and N goes from each to the next", async (t) => {
  const spikes = Array.from({ length: 30 }, (_, i) => ({ position: [(i + 0.5) / 30], weight: 5 }));
  const { page, picture } = await openPicture(t, {
    scene: { samples: [300], kernel: { sigma: 0.005 }, spikes },
  });
  assert.equal(await picture.node.locator(".sg-figure-handle[tabindex='0']").count(), 1);
  await picture.handle(1).focus();
  await press(page, ..."nnp");
  assert.ok(await hasFocus(picture.handle(2)));
});

test("locked sources and a locked view stay as they are", async (t) => {
  const { page, picture } = await openPicture(t, { options: { editable: false, zoomable: false } });
  assert.equal(await picture.button("Add source").count(), 0);
  const [scene, place] = [await picture.scene(), await picture.centre(1)];
  await picture.drag(1, 60, 0);
  await press(page, "ArrowLeft", "Delete", "z", "Escape", "+", "a");
  assert.deepEqual(await picture.scene(), scene);
  assert.deepEqual(await picture.centre(1), place);
});
