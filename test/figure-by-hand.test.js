// What a student does in the solver's place.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear } from "./support/expect.js";
import { openPicture, PHONE } from "./support/picture.js";

const guessOf = (picture) => picture.run((rig) => rig.guess);
const vertices = (picture) => picture.run((rig) => rig.frame.history.at(-1).vertices);

test("a guess is placed at the hint or by a click, lowers the cost, and never shows the truth", async (t) => {
  const { page, picture } = await openPicture(t);
  const project = await picture.projection(1);
  await picture.open({ content: { guess: [] } });
  const secret = async () => {
    const { texts } = await picture.svg();
    const told = [...texts, ...(await picture.legend())].filter((text) =>
      /True|Recovered|\+8|−9|Cell/.test(text),
    );
    assert.deepEqual(told, []);
    assert.equal(await picture.handle(1).count(), 0);
  };
  await secret();
  const { peakAt, objective } = await picture.run(({ frame: { peakAt, objective } }) => ({
    peakAt,
    objective,
  }));

  await picture.node.press("Enter");
  const [first] = await guessOf(picture);
  for (const axis of [0, 1]) assertNear(first.position[axis], peakAt[axis], 0.005);
  assert.ok((await picture.run((rig) => rig.frame.objective)) < objective);

  await page.mouse.click(...project(0.33, 0.3));
  await page.mouse.click(...project(0.7, 0.68));
  assert.deepEqual(
    (await guessOf(picture)).slice(1).map(({ weight }) => Math.sign(weight)),
    [-1, 1],
  );
  await picture.drag(picture.handle(3, "Guess"), 40, 0);
  assert.ok((await guessOf(picture))[2].position[0] > 0.77);
  await secret();

  await picture.configure({ reveal: true });
  assert.ok((await picture.svg()).texts.includes("+8"));
});

test("a run's frame is not drawn under a guess", async (t) => {
  const { picture } = await openPicture(t, { view: { layer: "certificate" } });
  assert.equal((await picture.svg()).images, 2);
  await picture.show({ guess: [] });
  assert.equal((await picture.svg()).images, 1, "the colour bar alone");
});

test("a cell is split by a tap, under a source too, or a key, and not by a drag", async (t) => {
  const settings = { at: 0, options: { splitting: true }, view: { layer: "certificate" } };
  const { page, picture } = await openPicture(t, settings, PHONE);
  const project = await picture.projection();
  assert.ok(!(await picture.legend()).includes("About to split"));
  await page.touchscreen.tap(...(await picture.centre(1)));
  assert.equal(await vertices(picture), 9);
  await page.mouse.move(...project(0.1, 0.1));
  await page.mouse.down();
  await page.mouse.move(...project(0.9, 0.1));
  await page.mouse.up();
  assert.equal(await vertices(picture), 9);
  await page.mouse.move(0, 0);

  await picture.node.press("ArrowLeft");
  await picture.card.waitFor();
  for (const key of ["ArrowUp", "ArrowLeft", "Enter"])
    await picture.run(() => {}).then(() => page.keyboard.press(key));
  assert.equal(await vertices(picture), 14);
  const small = await picture.run(({ frame }) => [...frame.cells].join().includes("0,0.5,0.25,0.75"));
  assert.ok(small, "the upper left cell has been split");
});

test("the phases add the bounds and then the splits, and nothing moves", async (t) => {
  const { picture } = await openPicture(t, { scene: "paper-1d", at: 3 });
  const seen = [];
  for (const phase of ["solve", "bound", "split"]) {
    await picture.show({ phase });
    const { paths, boxes } = await picture.svg();
    const green = paths.filter(({ fill }) => fill === "#00805c").length;
    const steps = paths.filter(({ opacity, stroke }) => stroke && opacity === "0.8").length;
    seen.push({ green, steps, boxes });
  }
  assert.deepEqual(
    seen.map(({ steps }) => steps),
    [0, 1, 1],
  );
  assert.ok(seen[0].green < seen[1].green && seen[1].green + 8 <= seen[2].green);
  assert.deepEqual(seen[0].boxes, seen[2].boxes);
});

test("a start of Frank-Wolfe's that is dragged to a missed source finds it", async (t) => {
  const { page, picture } = await openPicture(t, { scene: "few-starts" });
  const gap = () => picture.run((rig) => rig.frame.gap);
  const stuck = await gap();
  const [[from], [to]] = [await picture.centre(picture.handle(1, "Start")), await picture.centre(1)];
  await picture.drag(picture.handle(1, "Start"), to - from, -30);
  await page.keyboard.press("ArrowRight");
  const { startPoints, spikes } = await picture.scene();
  assertNear(startPoints[0][0], spikes[0].position[0] + 0.01, 0.03);
  assert.ok(startPoints.length > 1 && stuck > 1000);
  const found = await picture.run((rig) => rig.frame.spikes.map(({ position }) => position[0]));
  assert.ok(found.some((x) => Math.abs(x - spikes[0].position[0]) < 0.005));
});

test("the cut moves by pointer and key, turns, and keeps the certificate under its bound", async (t) => {
  const { page, picture } = await openPicture(t, { at: 5, view: { layer: "bound" } });
  await picture.button("Cut").click();
  const grip = page.getByRole("slider", { name: "Cut" });
  const { cut } = await picture.view();
  await picture.drag(grip, 0, -20);
  await grip.press("ArrowDown");
  assertNear((await picture.view()).cut.at - cut.at, 20 / (await grip.boundingBox()).width - 0.01, 0.1);

  for (const along of [0, 1]) {
    assert.equal((await picture.view()).cut.along, along);
    const { paths } = await picture.svg();
    const points = ({ d }) =>
      d
        .slice(1)
        .split(/[ML]/)
        .map((pair) => pair.split(" ").map(Number));
    const steps = points(paths.find(({ opacity, stroke }) => stroke && opacity === "0.8"));
    const curve = paths
      .filter((path) => path["stroke-width"] === "2.2" && path.d.length > 200)
      .flatMap(points);
    assert.ok(curve.length > 300);
    for (const [x, y] of curve) {
      const bounds = steps.filter(
        ([start], i) => i % 2 === 0 && start <= x + 0.01 && x <= steps[i + 1][0] + 0.01,
      );
      assert.ok(Math.min(...bounds.map(([, top]) => top)) <= y + 0.02, `η passes its bound at ${x}`);
    }
    await picture.button("Turn the cut").click();
  }
});
