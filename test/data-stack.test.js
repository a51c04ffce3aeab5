import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, assertSources, openPanel, parse, range, tiff } from "./data-files.js";
import { inNode } from "./support/library.js";

/** The brightness of the stage's image at places given as shares of it. */
const brightness = (grid, places) =>
  grid.element.locator(".data-image canvas").evaluate(async (canvas, list) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const at = ([x, y]) =>
      canvas
        .getContext("2d")
        .getImageData(x * canvas.width, y * canvas.height, 1, 1)
        .data.slice(0, 3)
        .reduce((a, b) => a + b);
    return list.map(at);
  }, places);

test("a stack has frames, channels, a stated pixel size and a crop", async (t) => {
  const { grid, panel, settled, give, heading, pick, type, sources, save } = await openPanel(t);
  const frames = [
    [
      [6.3, 9.6],
      [24.2, 20.7],
    ],
    [[10.5, 11.5]],
    [[15.5, 4.25]],
    [[12.5, 13.5]],
    [],
    [[14.5, 15.5]],
  ];
  await give("stack.dat", tiff(32, frames, 2));
  assertSources(await sources(), [{ x: 6.3, channel: 1 }, { x: 24.2 }]);
  await pick("Positions in", "100");
  const first = [
    { frame: 1, x: 630, y: 960, sigma_x: 130 },
    { frame: 1, x: 2420, y: 2070 },
  ];
  const second = [{ frame: 2, x: 1550, y: 425 }];
  const shown = await sources();
  assertSources(shown, first);
  await grid.button("Solve all 3 frames").click();
  await grid.text("3 sources in 3 of 3 frames");
  const all = parse(await save("Save the table"));
  assertSources(all, [...first, ...second]);
  assert.deepEqual(all.slice(0, 2), shown);
  assert.equal(
    Object.keys(all[0]).join(),
    "frame,x,y,weight,area,background,sigma_x,sigma_y,x_error,y_error,channel",
  );

  await grid.unfold("Units and crop");
  await type("Crop x from", "1400");
  await grid.text("These are from earlier settings.");
  assert.deepEqual((await grid.scene()).samples, [18, 32]);
  assertSources(await sources(), first.slice(1));
  await type("Pixel size", "50");
  assertSources(await sources(), [{ x: 1210, y: 1035 }]);
  await type("Pixel size", "100");
  await settled(panel.getByLabel("Frame slider").press("ArrowRight"));
  assertSources(await sources(), second);
  await settled(grid.button("Use all").click());
  await grid.button("Mark in the figure").click();
  await grid.button("Use this region").click();
  await grid.solved((scene) => scene.samples[0] < 32 && scene.samples[1] < 32);
  await settled(panel.getByLabel("Frame slider").press("End"));
  await heading("No sources");
  await pick("Channel", "2");
  assertSources(await sources(), [{ frame: 3, x: 1450, y: 1550, channel: 2 }]);
});

test("the blinking movie shows rings finer than the blur, across a cancel, and can be zoomed and saved", async (t) => {
  const { page, grid, save } = await openPanel(t, { viewport: { width: 390, height: 800 }, hasTouch: true });
  await grid.button("A blinking movie").tap();
  await grid.text(/sources in [1-9]\d* of 300/);
  await grid.button("Cancel the stack").press("Enter");
  const part = parse(await save("Save the table"));
  await grid.button("Solve the rest").click();
  await grid.element.getByText("in 300 of 300").first().waitFor({ timeout: 240_000 });
  const all = parse(await save("Save the table"));
  assert.deepEqual(all.slice(0, part.length), part);
  assert.deepEqual(
    [...new Set(all.map(({ frame }) => frame))],
    range(300).map((i) => i + 1),
  );

  const radii = all.map(({ x, y }) => Math.hypot(x - 600, y - 700)).filter((radius) => radius < 300);
  assert.ok(radii.length > 90 && radii.every((radius) => Math.abs(radius - 100) < 25), String(radii));
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  const ring = range(24).map((k) => [(6 + Math.cos(k / 3.82)) / 32, (7 + Math.sin(k / 3.82)) / 32]);
  const [centre, ...rim] = await brightness(grid, [[6 / 32, 7 / 32], ...ring]);
  assert.ok(centre === 0 && mean(rim) > 80, `${centre} and ${rim}`);
  await grid.button("Blurred").tap();
  const [blurredCentre, ...blurredRim] = await brightness(grid, [[6 / 32, 7 / 32], ...ring]);
  assert.ok(blurredCentre > mean(blurredRim), `${blurredCentre} and ${blurredRim}`);

  const canvas = grid.element.locator(".data-image canvas");
  await canvas.press("+");
  for (const key of ["ArrowLeft", "ArrowUp"]) for (const _ of range(6)) await canvas.press(key);
  const [moved, left] = await brightness(grid, [
    [12 / 32, 14 / 32],
    [6 / 32, 7 / 32],
  ]);
  assert.ok(moved > 4 * left + 20, `${moved} and ${left}`);
  await canvas.press("0");

  await canvas.scrollIntoViewIfNeeded();
  const { x, y, width } = await canvas.boundingBox();
  const session = await page.context().newCDPSession(page);
  for (const [type, apart] of [["touchStart", 20], ["touchMove", 40], ["touchMove", 80], ["touchEnd"]]) {
    const touchPoints = apart
      ? [-1, 1].map((side) => ({ x: x + width / 2 + side * apart, y: y + width / 2 }))
      : [];
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  await grid.element.locator("canvas[data-zoomed]").waitFor();
  const png = await save("Save the image");
  assert.deepEqual([png.toString("latin1", 1, 4), png.readUInt32BE(16)], ["PNG", 2048]);
  await assertAccessible(page);
});

test("the library solves each frame with the estimates of its own channel", async (t) => {
  const file = tiff(24, [[[6.3, 9.6]], [[15.5, 14.5]], [[8.5, 4.25]], [[12.5, 13.5]]], 2);
  const [mixed, alone] = await inNode(t, async () => {
    const solver = await createSolver();
    await solver.open(file);
    const last = await solver.report({ frame: 3 });
    await solver.open(null, { channel: 2 });
    return [last, await solver.report({ frame: 1 })];
  });
  assert.deepEqual(mixed, alone);
  assert.deepEqual(mixed.place, { channel: 2, slice: 1, time: 2, position: 1 });
  assertSources(
    mixed.sources.map(({ position: [x, y] }) => ({ x, y })),
    [{ x: 12.5, y: 13.5 }],
  );
});
