import assert from "node:assert/strict";
import { test } from "node:test";
import { curveOf, decadeTicks, rateOf, settled } from "../web/figure/charts/quantities.js";
import { speaker } from "../web/figure/labels.js";
import { openPicture } from "./support/picture.js";

const rowsOf = (counts) => counts.map((vertices, level) => ({ iteration: level, level, vertices }));

test("a curve has one point per place, and whole decades", () => {
  const rows = [100, Infinity, 3, 1e-12].map((gap, iteration) => ({
    iteration,
    gap,
    level: Math.min(iteration, 2),
  }));
  assert.deepEqual(
    curveOf(rows, "level", ({ gap }) => gap),
    [
      [0, 100],
      [2, 1e-12],
    ],
  );
  assert.deepEqual(decadeTicks(-12, 3, 4), [-12, -8, -4, 0]);
});

test("the burn-in ends where the vertices per level settle, and never for a grid that keeps growing", () => {
  const end = (counts) => settled(rowsOf(counts))[0].level;
  assert.equal(end([4, 9, 25, 81, 289, 380, 472, 560, 655, 750]), 4);
  assert.equal(end([2, 3, 5, 9, 17, 33, 65, 129]), 7);
  assert.equal(end([2, 3, 5, 9, 17, 33, 53, 73, 101, 141, 197, 277]), 11);
  assert.deepEqual(settled([3, 12].map((level, iteration) => ({ iteration, level, vertices: 2 }))), []);
  assert.deepEqual(
    settled([
      { iteration: 0, level: 0 },
      { iteration: 1, level: 0 },
    ]),
    [],
  );
});

test("the theorem's rate halves or quarters by level, and touches the run from above", () => {
  const rows = [8, 5, 1].map((distance, i) => ({
    level: 4 + i,
    distance,
    objectiveError: distance,
    vertices: 10 + 7 * i,
  }));
  const rate = (quantity) => rateOf(quantity, rows, speaker({}));
  assert.deepEqual(rows.map(rate("distance").at), [10, 5, 2.5]);
  assert.deepEqual(rows.map(rate("objectiveError").at), [20, 5, 1.25]);
  assert.equal(rate("vertices").label, "+7 per level");
  assert.equal(rate("gap"), null);
});

test("the charts describe themselves, seek on a click, fill their host one by one, and export", async (t) => {
  const { page, picture } = await openPicture(t, { studies: { Taylor: {} }, at: 3 });
  const vertices = page.getByRole("img", {
    name: /^Vertices.*from 4 to [\d,]+ at iteration 14, where a uniform grid needs 2.7×10⁸/,
  });
  assert.equal(await page.getByRole("img").count(), 5);
  const { texts } = await picture.svg();
  for (const text of ["81", "Excess cost J − J*", "∝ h", "∝ h²", "Burn-in (estimated)", "Uniform grid"])
    assert.ok(texts.includes(text), text);

  await picture.button("Vertices: Show alone").click();
  await picture.button("Linear axis").click();
  assert.deepEqual(await picture.run((rig) => rig.view), { chart: "vertices", linear: true });
  const { width, height } = await vertices.boundingBox();
  assert.ok(width > 950 && height > 450);
  assert.ok((await picture.svg()).texts.some((text) => /^\+\d+ per level$/.test(text)));
  await vertices.click({ position: { x: 42 + ((width - 52) * 6) / 14, y: 50 } });
  assert.deepEqual(await picture.run((rig) => rig.log), [6]);

  await picture.button("Time").click();
  assert.ok(!(await picture.svg()).texts.includes("Uniform grid"));
});

test("after the polish, the gap's marker and number are the polish's", async (t) => {
  const { picture } = await openPicture(t, { studies: {} });
  const study = { rows: [9, 0.5].map((gap, iteration) => ({ iteration, gap })) };
  await picture.show([{ label: "Run", study, iteration: 1, polished: { gap: 2e-11, objective: 1 } }]);
  const { texts } = await picture.svg();
  assert.ok(texts.includes("Polish") && texts.includes("2×10⁻¹¹") && !texts.includes("0.5"));

  await picture.show([{ label: "Run", study, polished: { gap: 0.4, objective: 1 }, polish: false }]);
  assert.ok((await picture.svg()).texts.includes("Finish"));
});

test("a run by hand gets the charts that it has numbers for", async (t) => {
  const { page, picture } = await openPicture(t, { studies: {} });
  const rows = [
    { iteration: 0, vertices: 4, gap: 9 },
    { iteration: 1, vertices: 9, gap: 0 },
  ];
  await picture.show([{ label: "You", study: { rows }, iteration: 1 }]);
  assert.equal(await page.getByRole("img").count(), 2);
  assert.doesNotMatch((await picture.svg()).source, /NaN|Infinity/);
});
