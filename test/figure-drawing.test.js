import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear } from "./support/expect.js";
import { PAPER_1D } from "./support/grid.js";
import { eventually, openPicture, stillness } from "./support/picture.js";

const [CANDIDATE, EXCESS, METHOD, POSITIVE, NEGATIVE] = [
  "#00805c",
  "#c41a78",
  "#5b36b8",
  "#c2480a",
  "#1560bd",
];
const coloured = ({ paths }, colour) =>
  paths.filter(({ fill, stroke }) => fill === colour || stroke === colour);
const includesAll = (texts, wanted) =>
  assert.deepEqual(
    wanted.filter((text) => !texts.includes(text)),
    [],
  );

test("the heat map shows the certificate's sign where the sources are, in both themes", async (t) => {
  const { page, picture } = await openPicture(t);
  const project = await picture.projection();
  const [[red, , blue], [red2, , blue2], far] = await Promise.all(
    [project(0.28, 0.7), project(0.28, 0.36), project(0.93, 0.06)].map((pixel) => picture.colourAt(pixel)),
  );
  assert.ok(red > blue + 80 && blue2 > red2 + 60);
  assert.ok(Math.min(...far) > 230);
  await page.emulateMedia({ colorScheme: "dark" });
  await eventually(async () => assert.ok((await picture.colourAt(project(0.93, 0.06)))[0] < 50));
});

for (const preset of ["paper-1d", "paper-2d", "cube", "microscope", "particles", "fourier", "spline"]) {
  test(`${preset} drawn in steps is what it is when drawn at once`, async (t) => {
    const { page, grid, picture } = await openPicture(t, { preset, at: 4 }, { deviceScaleFactor: 1.5 });
    const pixels = () =>
      picture.canvas.evaluateHandle((canvas) => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        copy.drawImage(canvas, 0, 0);
        return copy.getImageData(0, 0, canvas.width, canvas.height).data;
      });
    // After a rest, a change of theme is drawn in steps. An export first draws at once.
    await page.emulateMedia({ colorScheme: "dark" });
    await stillness(page);
    const inSteps = await pixels();
    await grid.save("Export figure as SVG");
    const compare = ([a, b]) => ({
      colours: new Set(new Uint32Array(a.buffer)).size,
      differing: a.filter((value, i) => Math.abs(value - b[i]) > 2).length,
    });
    const { colours, differing } = await page.evaluate(compare, [inSteps, await pixels()]);
    assert.ok(colours > 100);
    assert.equal(differing, 0);
  });
}

test("the canvas has one pixel for each of the screen's", async (t) => {
  const { picture } = await openPicture(t, {}, { deviceScaleFactor: 2.5 });
  const [pixels, width] = await picture.canvas.evaluate((canvas) => [
    canvas.width,
    canvas.getBoundingClientRect().width,
  ]);
  assert.ok(Math.abs(pixels - 2.5 * width) < 0.1);
});

test("the SVG has the legend, and cells and level lines as vectors; a mark switched off leaves both", async (t) => {
  const { grid, picture } = await openPicture(t, { at: 4 });
  const legend = await picture.legend();
  includesAll(legend, [
    "True source",
    "Recovered",
    "Cell",
    "Candidate",
    "About to split",
    "|η| > 1",
    "|η| = 0.9",
    "|η| = 0.75",
  ]);
  const svg = await picture.svg();
  includesAll(svg.texts, [...legend, "Certificate η", "+8", "−9"]);
  assert.equal(svg.images, 2, "the heat map and its colour bar");
  const curves = coloured(svg, EXCESS).filter(({ d }) => d.split("L").length > 50);
  assert.deepEqual(
    curves.map((path) => path["stroke-dasharray"]),
    ["1.5 2.5", "6 3", undefined, undefined],
  );
  assert.ok(coloured(svg, CANDIDATE).some(({ d }) => d.split("M").length > 20));

  for (const name of ["|η| > 1", "|η| = 0.9"]) await grid.button(name).click();
  await eventually(async () => assert.deepEqual((await picture.view()).hidden, ["excess", "levels"]));
  assert.deepEqual(coloured(await picture.svg(), EXCESS), []);
});

test("the PNG is the same picture as the SVG, at three times the size", async (t) => {
  const { page, grid, picture } = await openPicture(t, { scene: PAPER_1D, at: 5 });
  const png = (await grid.save("Export figure as PNG")).bytes.toString("base64");
  const svg = Buffer.from((await picture.svg()).source).toString("base64");
  const compare = async (sources) => {
    const images = sources.map((src) => Object.assign(new Image(), { src }));
    await Promise.all(images.map((image) => image.decode()));
    const [a, b] = images.map((image) => {
      const { width, height } = images[0];
      const context = new OffscreenCanvas(width, height).getContext("2d");
      context.drawImage(image, 0, 0, width, height);
      return context.getImageData(0, 0, width, height).data;
    });
    const share = (holds) => a.reduce((count, _, i) => count + holds(i), 0) / a.length;
    return [
      images[0].width / images[1].width,
      share((i) => a[i] < 150),
      share((i) => Math.abs(a[i] - b[i]) > 100),
    ];
  };
  const [scale, ink, different] = await page.evaluate(compare, [
    `data:image/png;base64,${png}`,
    `data:image/svg+xml;base64,${svg}`,
  ]);
  assert.equal(scale, 3);
  assert.ok(ink > 0.01 && different < ink / 4, `${different} differs, of ${ink} inked`);
});

test("1D shows |η| of both signs under its bound; a nonnegative scene shows η", async (t) => {
  const { grid, picture } = await openPicture(t, { scene: PAPER_1D, at: 5 });
  const svg = await picture.svg();
  includesAll(svg.texts, ["Sources and data", "Certificate |η|", "Cells, by level", "Bound", "|η| = 1"]);
  for (const colour of [POSITIVE, NEGATIVE])
    assert.ok(coloured(svg, colour).some(({ d }) => d.split("L").length > 200));
  await grid.assign({ ...PAPER_1D, constraint: "nonnegative" });
  await eventually(async () => includesAll((await picture.svg()).texts, ["Certificate η", "η > 1", "−0.5"]));
});

test("the optimum is drawn apart from the truth", async (t) => {
  const { picture } = await openPicture(t, { tab: "charts" });
  await eventually(async () => includesAll(await picture.legend(), ["True source", "Recovered", "Optimum"]));
});

for (const [method, entries] of [
  ["frank-wolfe", ["Support", "Local search (heuristic)", "Next atom"]],
  ["sliding-frank-wolfe", ["Support", "Search or slide"]],
  ["particles", ["Particle", "Last move"]],
]) {
  test(`${method} draws its points and its moves`, async (t) => {
    const { grid, picture } = await openPicture(t, { scene: { ...PAPER_1D, method }, at: 1 });
    includesAll(await picture.legend(), entries);
    assert.ok(coloured(await picture.svg(), METHOD).length > entries.length + 2);
    await grid.button(entries[0]).click();
    assert.deepEqual(coloured(await picture.svg(), METHOD), []);
  });
}

test("Fourier measurements are drawn against frequency, with no handles over them", async (t) => {
  const { grid, picture } = await openPicture(t, { preset: "fourier" });
  includesAll((await picture.svg()).texts, ["Data: Fourier coefficients", "Sources"]);
  await grid.assign({
    samples: [7, 7],
    kernel: { type: "fourier" },
    spikes: [{ position: [0.3, 0.6], weight: 4 }],
  });
  await grid.solved((scene) => scene.samples.length === 2);
  await grid.button("Data").click();
  await grid.handle(1).waitFor({ state: "detached" });
  assert.equal((await picture.svg()).texts.filter((text) => text.includes("frequency")).length, 2);
});

test("an oblong image keeps its shape, its units and its missing pixels, and its label stays text", async (t) => {
  const label = "<x> & \u0007“µm”";
  const blob = (m) => 50 * Math.exp(-(((m % 24) - 6) ** 2 + (Math.floor(m / 24) - 3) ** 2) / 4.5);
  const scene = {
    samples: [24, 12],
    kernel: { sigma: [1.5 / 24, 1.5 / 12], amplitude: 1 },
    axes: [
      { first: 0.5 / 24, origin: 1000, length: 240, label },
      { first: 0.5 / 12, length: 120 },
    ],
    measurements: Array.from({ length: 288 }, (_, m) => (m === 20 ? null : blob(m))),
    constraint: "nonnegative",
  };
  const { picture } = await openPicture(t, { scene, view: { layer: "panels" } });
  const { texts, source } = await picture.svg();
  includesAll(texts, ["Data", "Fit", "Residual", "1100", "<x> &  “µm”"]);
  const [, width, height] = source.match(/<image width="(\d+)" height="(\d+)"/).map(Number);
  assertNear(width / height, 2, 0.02);
  assert.equal(await picture.node.locator(".sg-figure-handle").count(), 0);
});

test("a region is chosen by mouse or keyboard, and crops the data", async (t) => {
  const { page, grid, picture } = await openPicture(t);
  const rows = Array.from(
    { length: 201 },
    (_, i) => `${400 + i},${90 * Math.exp(-((i - 100) ** 2) / 18) + (i % 3)}`,
  );
  await grid.tab("Your data").click();
  const file = {
    name: "line.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(["nm,counts", ...rows].join("\n")),
  };
  await grid.element.locator(".side [type=file]").setInputFiles(file);
  await grid.solved((scene) => scene.samples[0] === 201);
  await grid.unfold("Units and crop");
  const choose = grid.button("Mark in the figure");

  await choose.click();
  await page.keyboard.press("Escape");
  await grid.button("Use this region").waitFor({ state: "detached" });
  const [{ origin, length }] = (await grid.scene()).axes;
  const kept = rows.filter(
    (_, i) => 400 + i >= origin + 0.25 * length && 400 + i <= origin + 0.77 * length,
  ).length;
  await choose.click();
  await page.keyboard.press("Shift+ArrowRight");
  await page.keyboard.press("Enter");
  await grid.solved((scene, count) => scene.samples[0] === count, kept);

  await choose.click();
  const { x, y, width } = await picture.node.boundingBox();
  await page.mouse.move(x + 0.7 * width, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 0.35 * width, y + 120, { steps: 3 });
  await page.mouse.up();
  await grid.button("Use this region").click();
  await grid.solved((scene, count) => Math.abs(scene.samples[0] / count - 0.43) < 0.08, kept);
});

test("the charts describe themselves, mark the iteration, and seek on a click", async (t) => {
  const { grid } = await openPicture(t, { tab: "charts" });
  const { history } = await grid.result();
  const last = history.at(-1);
  const count = last.vertices.toLocaleString("en-US");
  const vertices = grid.element.getByRole("img", {
    name: new RegExp(
      `^Vertices.*from 4 to ${count} at iteration ${last.iteration}, where a uniform grid needs 2.7×10⁸`,
    ),
  });
  await vertices.locator("canvas").waitFor();
  for (const name of [/^Distance/, /^Error in q/, /^Certified gap/])
    await grid.element.getByRole("img", { name }).waitFor();
  const value = grid.element.locator(".sg-charts-value").first();
  assert.equal(await value.textContent(), count);

  const plot = vertices.locator(".u-over");
  const { width } = await plot.boundingBox();
  await plot.click({ position: { x: (3 / last.iteration) * width, y: 20 } });
  await grid.pausedAt(3);
  assert.equal(await value.textContent(), "81");

  await grid.button("Time").click();
  await grid.element.locator(".sg-charts-legend").getByText("Uniform grid").waitFor({ state: "detached" });
  await vertices.locator("canvas").waitFor();
});
