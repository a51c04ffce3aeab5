import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear } from "./support/expect.js";
import { eventually, openPicture, PHONE } from "./support/picture.js";

const PAPER_1D = {
  samples: [20],
  kernel: { sigma: 0.1 },
  spikes: [
    { position: [1 / 3], weight: 8 },
    { position: [2 / 3], weight: -9 },
  ],
};
const ALONE = { view: { layer: "certificate" } };

const zoomIs = (picture, zoom) => eventually(async () => assertNear((await picture.view()).zoom, zoom, 0.02));

test("the wheel zooms about the pointer with Ctrl, and is the page's without", async (t) => {
  const { page, picture } = await openPicture(t, ALONE);
  await page.evaluate(() => {
    window.taken = [];
    addEventListener("wheel", (event) => window.taken.push(event.defaultPrevented));
  });
  const [x, y] = await picture.centre(3);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -25);
  await page.waitForFunction(() => window.taken.length === 1);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -25);
  await zoomIs(picture, Math.SQRT2);
  assert.deepEqual(await page.evaluate(() => window.taken), [false, true]);
  const [nowX, nowY] = await picture.centre(3);
  assert.ok(Math.hypot(nowX - x, nowY - y) < 1);
});

test("buttons and keys zoom, and a drag or Shift with an arrow pans", async (t) => {
  const { page, picture } = await openPicture(t, ALONE);
  await picture.button("Zoom in").click();
  await zoomIs(picture, 2);
  const [x, y] = await picture.centre(3);
  await page.mouse.move(x - 80, y + 150);
  await page.mouse.down();
  await page.mouse.move(x - 110, y + 170, { steps: 3 });
  await page.mouse.up();
  await eventually(async () => {
    const [nowX, nowY] = await picture.centre(3);
    assert.ok(Math.hypot(nowX - x + 30, nowY - y - 20) < 1);
  });

  await picture.node.press("0");
  await zoomIs(picture, 1);
  for (const key of ["+", "+", "+", "-", "Shift+ArrowRight", "Shift+ArrowUp"]) await picture.node.press(key);
  await eventually(async () => assert.deepEqual((await picture.view()).center, [0.53125, 0.53125]));
  await picture.button("Show the whole domain").click();
  await zoomIs(picture, 1);
});

test("two fingers zoom the picture and not the page", async (t) => {
  const { page, picture } = await openPicture(t, ALONE, PHONE);
  const [x, y] = (await picture.projection())(0.6, 0.15);
  await picture.touch([30, 50, 70, 90].map((half) => [-half, half].map((dx) => [x + dx, y])));
  await zoomIs(picture, 3);
  assert.equal(await page.evaluate(() => visualViewport.scale), 1);
});

test("a zoom to a source flies to the recovered one, and the colours follow the certificate down", async (t) => {
  const { page, picture } = await openPicture(t, ALONE, { reducedMotion: "no-preference" });
  const project = await picture.projection();
  await picture.handle(1).dblclick();
  const [recovered] = await picture.run((rig) => rig.frame.spikes);
  await eventually(async () => assert.deepEqual((await picture.view()).center, recovered.position));
  assert.ok((await picture.view()).zoom > 300);
  await eventually(async () => assert.match((await picture.legend()).join(), /\|η\| = 1 − 10⁻⁵/));

  await page.keyboard.press("Escape");
  for (let i = 0; i < 7; i++) await page.keyboard.press("+");
  await eventually(async () => assert.match((await picture.legend()).join(), /\|η\| = 1 − 10⁻(⁹|¹⁰)/));
  const { texts } = await picture.svg();
  assert.ok(texts.some((text) => /^zoom \d/.test(text)) && texts.some((text) => /^(\d×)?10⁻⁶$/.test(text)));
  const [centre, corner] = [
    await picture.colourAt(project(0.45, 0.47)),
    await picture.colourAt(project(0.03, 0.97)),
  ];
  assert.ok(Math.abs(corner[1] - centre[1]) > 30, `${centre} is much like ${corner}`);
});

test("in 1D the vertical axis closes in on 1", async (t) => {
  const { picture } = await openPicture(t, { scene: { ...PAPER_1D, precision: 20 } });
  await picture.button("Zoom to source").click();
  await eventually(async () =>
    assert.ok((await picture.svg()).texts.includes("Certificate |η| − 1, in units of 10⁻⁹")),
  );
});

test("in 1D the data's axis follows the zoom", async (t) => {
  const spikes = [
    { position: [0.2], weight: 900 },
    { position: [0.8], weight: 3 },
  ];
  const scene = { samples: [200], kernel: { sigma: 0.02, amplitude: 1 }, spikes, lambda: 0.01 };
  const { picture } = await openPicture(t, {
    scene,
    view: { layer: "measurements", zoom: 5, center: [0.8, 0.5] },
  });
  const { boxes } = await picture.svg();
  const ticks = boxes.filter(({ x, width }) => x + width < 50).map(({ text }) => Number(text));
  assert.equal(Math.max(...ticks.filter(Number.isFinite)), 3);
});

test("pointing at a cell tells why it was kept or split", async (t) => {
  const { page, picture } = await openPicture(t, { ...ALONE, at: 4 });
  const project = await picture.projection();
  const facts = async () =>
    (await picture.card.locator("dd").allTextContents()).map((text) => Number(text) || text);

  await page.mouse.move(...project(0.15, 0.85));
  await picture.card.getByText("The bound proves that |η| stays below 1").waitFor();
  const [bound, sampled, ...others] = await facts();
  assert.ok(sampled <= bound && bound < 1);
  assert.equal(others.at(-1), 1 / 16);
  assert.match(await picture.card.textContent(), /Height of \|η\| \(sampled\)/);

  await page.mouse.move(...project(0.37, 0.63));
  await picture.card.getByText("About to split").waitFor();
  assert.ok((await facts())[0] > 1);
  await page.mouse.move(5, 5);
  await picture.card.waitFor({ state: "hidden" });
});

test("arrow keys walk from cell to cell, and find one that the gradient test cleared", async (t) => {
  const { page, picture } = await openPicture(t, {
    scene: { ...PAPER_1D, selector: "second-order-gradient" },
    at: 6,
  });
  const outline = picture.node.locator(".sg-figure-cell");
  const cards = [];
  let last = await picture.node
    .press("ArrowRight")
    .then(() => picture.card.waitFor())
    .then(() => outline.boundingBox());
  for (let i = 0; i < 12; i++) {
    await page.keyboard.press("ArrowRight");
    await eventually(async () =>
      assert.ok(Math.abs((await outline.boundingBox()).x - (last.x + last.width)) < 0.1),
    );
    last = await outline.boundingBox();
    cards.push(await picture.card.textContent());
  }
  assert.ok(cards.some((text) => /^Kept.*gradient cannot vanish.*rules out a peak/.test(text)));
  await page.keyboard.press("Escape");
  await picture.card.waitFor({ state: "hidden" });
});

test("a tap opens a cell's card within the screen, and another closes it", async (t) => {
  const { page, picture } = await openPicture(t, ALONE, PHONE);
  const project = await picture.projection();
  await page.touchscreen.tap(...project(0.9, 0.1));
  await picture.card.waitFor();
  const { x, width } = await picture.card.boundingBox();
  assert.ok(x >= 0 && x + width <= 390);
  await page.touchscreen.tap(...project(0.1, 0.9));
  await picture.card.waitFor({ state: "hidden" });
});
