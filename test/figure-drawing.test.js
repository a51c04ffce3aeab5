import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { assertNear } from "./support/expect.js";
import { openPicture } from "./support/picture.js";

const [CANDIDATE, EXCESS, METHOD, CERTIFICATE] = ["#00805c", "#cf1766", "#06687f", "#7040b8"];
const coloured = ({ paths }, colour) =>
  paths.filter(({ fill, stroke }) => fill === colour || stroke === colour);
const includesAll = (texts, wanted) =>
  assert.deepEqual(
    wanted.filter((text) => !texts.includes(text)),
    [],
  );

test("the overview has the data's sign in orange and blue beside a violet certificate, in both themes", async (t) => {
  const { page, picture } = await openPicture(t);
  const [data, recovery] = [await picture.projection(0), await picture.projection(1)];
  const [positive, negative, ...violet] = await Promise.all(
    [data, recovery].flatMap((project) => [0.7, 0.36].map((y) => picture.colourAt(project(0.27, y)))),
  );
  assert.ok(positive[0] > positive[2] + 80 && negative[2] > negative[0] + 60);
  for (const [red, green, blue] of violet) assert.ok(blue > red && red > green + 10);
  assert.ok(Math.min(...(await picture.colourAt(recovery(0.93, 0.06)))) > 230);
  await page.emulateMedia({ colorScheme: "dark" });
  await picture.run(() => {});
  assert.ok((await picture.colourAt(recovery(0.93, 0.06)))[0] < 50);
});

test("the SVG has the legend, and cells and level lines as vectors; a mark switched off leaves both", async (t) => {
  const { picture } = await openPicture(t, { at: 4, view: { layer: "certificate" } });
  const legend = await picture.legend();
  assert.deepEqual(legend, [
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
  includesAll(svg.texts, [...legend, "Certificate |η|", "+8", "−9"]);
  assert.equal(svg.images, 2, "the heat map and its colour bar");
  const curves = coloured(svg, CERTIFICATE).filter(({ d }) => d.split("L").length > 50);
  assert.deepEqual(
    curves.map((path) => path["stroke-dasharray"]),
    ["1.5 2.5", "6 3"],
  );
  assert.ok(coloured(svg, CANDIDATE).some(({ d }) => d.split("M").length > 20));

  for (const name of ["|η| > 1", "|η| = 0.9"]) await picture.button(name).click();
  assert.deepEqual(await picture.run((rig) => rig.view), {
    layer: "certificate",
    hidden: ["excess", "levels"],
  });
  for (const colour of [EXCESS, CERTIFICATE]) assert.deepEqual(coloured(await picture.svg(), colour), []);
});

test("data that were switched off in 1D can be switched on in 2D", async (t) => {
  const { page, picture } = await openPicture(t, { view: { hidden: ["data"] } });
  const before = (await picture.svg()).images;
  await page.getByRole("list", { name: "Legend" }).getByRole("button", { name: "Data" }).click();
  assert.equal((await picture.svg()).images, before + 1);
});

test("a lesson omits marks, lights one up, and relabels in plain text", async (t) => {
  const labels = { truth: "<b>Vraie</b>", one: "seuil de {η}", "layer.measurements": "Données" };
  const { picture } = await openPicture(t, {
    scene: "paper-1d",
    at: 5,
    options: { labels, omit: ["tree", "bound"] },
  });
  const plain = await picture.svg();
  includesAll(await picture.legend(), ["<b>Vraie</b>", "seuil de |η|"]);
  await picture.button("Données").waitFor();
  assert.ok(!plain.texts.includes("Bound") && !plain.texts.includes("Cells, by level"));

  await picture.configure({ highlight: ["certificate"], layers: false });
  assert.deepEqual(
    [await picture.button("Données").count(), await picture.button("Add source").count()],
    [0, 1],
  );
  const lit = await picture.svg();
  const first = (svg, colour, attribute) => Number(coloured(svg, colour)[0][attribute] ?? 1);
  assert.ok(first(lit, CERTIFICATE, "stroke-width") > 1.5 * first(plain, CERTIFICATE, "stroke-width"));
  assert.ok(first(lit, EXCESS, "opacity") < first(plain, EXCESS, "opacity") / 4);
});

test("the closest sources carry their distance in σ", async (t) => {
  const spikes = [0.1, 0.5, 0.56].map((x) => ({ position: [x], weight: 4 }));
  const scene = { samples: [40], kernel: { sigma: 0.04 }, spikes };
  const { picture } = await openPicture(t, { scene, options: { separation: true } });
  includesAll((await picture.svg()).texts, ["1.5 σ"]);
});

test("the PNG is the same picture as the SVG, at three times the size", async (t) => {
  const { page, picture } = await openPicture(t, { scene: "paper-1d", at: 5 });
  const png = await picture.run(async (rig) =>
    btoa(
      Array.from(await (await rig.figure.toBlob("png")).bytes(), (byte) => String.fromCharCode(byte)).join(
        "",
      ),
    ),
  );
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
  const { picture } = await openPicture(t, { scene: "paper-1d", at: 5 });
  const svg = await picture.svg();
  includesAll(svg.texts, [
    "Sources and data",
    "weight",
    "data",
    "Certificate |η|",
    "Cells, by level",
    "Bound",
    "|η| = 1",
  ]);
  const curves = coloured(svg, CERTIFICATE).filter(({ d }) => d.split("L").length > 200);
  assert.deepEqual(
    curves.map((path) => path["stroke-dasharray"]),
    [undefined, "4 2"],
  );
  await picture.open({ scene: { ...(await picture.scene()), constraint: "nonnegative" } });
  includesAll((await picture.svg()).texts, ["Certificate η", "η > 1", "−0.5"]);
});

test("each method draws its points and its moves", async (t) => {
  const { picture } = await openPicture(t, { scene: "paper-1d" });
  const scene = await picture.scene();
  for (const [method, at, entries] of [
    ["frank-wolfe", 1, ["Support", "Start", "Climb (heuristic)", "Next atom"]],
    ["sliding-frank-wolfe", 1, ["Support", "Start", "Climb or slide"]],
    ["particles", 1, ["Particle", "Last move"]],
    ["hybrid", undefined, ["Atom off the grid", "Last move", "Cell"]],
  ]) {
    await picture.open({ scene: { ...scene, method }, at });
    includesAll(await picture.legend(), entries);
    assert.ok(coloured(await picture.svg(), METHOD).length > entries.length + 1, method);
    await picture.run((rig) => rig.figure.setView({ hidden: ["method", "starts"] }));
    assert.deepEqual(coloured(await picture.svg(), METHOD), []);
  }
});

test("Fourier measurements are drawn against frequency, with no handles over them", async (t) => {
  const { picture } = await openPicture(t, { scene: "fourier" });
  includesAll((await picture.svg()).texts, ["Data: Fourier coefficients", "Sources"]);
  const scene = {
    samples: [7, 7],
    kernel: { type: "fourier" },
    spikes: [{ position: [0.3, 0.6], weight: 4 }],
  };
  await picture.open({ scene, view: { layer: "measurements" } });
  assert.equal(await picture.handle(1).count(), 0);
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
  includesAll(texts, ["Data", "Fit", "Residual: data − fit", "1100", "<x> &  “µm”"]);
  const [, width, height] = source.match(/<image width="(\d+)" height="(\d+)"/).map(Number);
  assertNear(width / height, 2, 0.02);
  assert.equal(await picture.node.locator(".sg-figure-handle").count(), 0);
});

/** A line of height 90 at 500 nm, on a background of 20. */
const LINE = {
  samples: [200],
  kernel: { sigma: 0.015, amplitude: 1 },
  axes: [{ origin: 400, length: 200, label: "nm" }],
  measurements: Array.from({ length: 200 }, (_, i) => 20 + 90 * Math.exp(-((i - 100) ** 2) / 18)),
  background: { smooth: { intervals: [2] } },
  constraint: "nonnegative",
};

test("a file's sources are the one answer, in its units, and the atoms a layer of their own", async (t) => {
  const found = {
    sources: [{ position: [500], weight: 91.5, background: 20 }],
    outliers: [{ position: [560], value: 60 }],
  };
  const { picture } = await openPicture(t, {
    scene: LINE,
    content: { found },
    view: { layer: "measurements" },
  });
  assert.deepEqual(await picture.legend(), [
    "Source",
    "Solver’s atoms",
    "Outlier",
    "Data",
    "Fit",
    "Background",
  ]);
  const svg = await picture.svg();
  assert.deepEqual(
    svg.texts.filter((text) => text.startsWith("+")),
    ["+91.5"],
  );
  const tick = svg.boxes.find(({ text }) => text === "560");
  assertNear(Number.parseFloat(coloured(svg, EXCESS)[0].d.slice(1)) + 5, tick.x + tick.width / 2, 0.002);
  assert.deepEqual(coloured(svg, METHOD), []);
  await picture.button("Solver’s atoms").click();
  const atoms = await picture.run((rig) => rig.frame.spikes.length);
  assert.equal(coloured(await picture.svg(), METHOD).length, atoms + 1);
});

test("a file's residual is that of its own sources, and not of the atoms", async (t) => {
  const curves = { fit: LINE.measurements.map((value) => value - 7000), background: LINE.measurements };
  const content = { found: { sources: [], curves } };
  const { picture } = await openPicture(t, { scene: LINE, content, view: { layer: "residual" } });
  includesAll((await picture.svg()).texts, ["6000"]);
});

test("an outlier does not set the scale, and a poor fit is marked", async (t) => {
  const scene = { ...LINE, measurements: LINE.measurements.with(160, 9000) };
  const fit = { misfits: [{ from: [420], to: [440] }] };
  const found = { sources: [], outliers: [{ position: [560], value: 9000 }], fit };
  const { picture } = await openPicture(t, { scene, content: { found }, view: { layer: "measurements" } });
  const { boxes, texts, paths } = await picture.svg();
  const ticks = boxes.filter(({ x, width }) => x + width < 50).map(({ text }) => Number(text) || 0);
  assert.equal(Math.max(...ticks), 100);
  includesAll(texts, ["Poor fit"]);
  const { x, width } = boxes.find(({ text }) => text === "420");
  assertNear(
    Number.parseFloat(paths.find(({ opacity }) => opacity === "0.1").d.slice(1)),
    x + width / 2,
    0.01,
  );
});

test("a region is chosen by keyboard or mouse, or not at all", async (t) => {
  const { page, picture } = await openPicture(t, { scene: LINE });
  const choose = async (act) => {
    await picture.run((rig) => {
      rig.region = rig.figure.chooseRegion();
    });
    await act();
    return picture.run((rig) => rig.region);
  };
  assert.equal(await choose(() => page.keyboard.press("Escape")), null);
  const steered = await choose(() =>
    page.keyboard.press("Shift+ArrowRight").then(() => page.keyboard.press("Enter")),
  );
  assert.deepEqual(steered, { lo: [0.25], hi: [0.77] });
  const drawn = await choose(async () => {
    await picture.drag(picture.canvas, 200, 10);
    await picture.button("Use this region").click();
  });
  assertNear(drawn.hi[0] - drawn.lo[0], 200 / 880, 0.05);
});

test("no preset's text overprints or leaves the figure, down to half a phone on its side", async (t) => {
  const { page, picture } = await openPicture(t);
  const presets = await picture.run(async (rig) => (await rig.solver.catalog()).presets.map(({ id }) => id));
  const faults = [];
  for (const id of presets) {
    await picture.open({ scene: id, at: 3, options: { separation: true } });
    for (const [width, height] of [
      [900, 560],
      [390, 440],
      [400, 210],
    ]) {
      await page.setViewportSize({ width, height });
      const { boxes } = await picture.svg();
      const canvas = await picture.canvas.boundingBox();
      const drawn = boxes.filter(({ y }) => y < canvas.height + 4);
      const fault = (what) => faults.push(`${id} at ${width}×${height}: ${what}`);
      for (const [i, a] of drawn.entries()) {
        // A line's box is some 3 px taller than its letters.
        if (a.x < -2 || a.y < -2 || a.x + a.width > canvas.width + 2 || a.y + a.height > canvas.height + 2)
          fault(`“${a.text}” is clipped`);
        const shared = (b, at, size) => Math.min(a[at] + a[size], b[at] + b[size]) - Math.max(a[at], b[at]);
        for (const b of drawn.slice(i + 1))
          if (shared(b, "x", "width") > 1 && shared(b, "y", "height") > 3)
            fault(`“${a.text}” on “${b.text}”`);
      }
      const parts = await page
        .locator(".sg-figure :is(canvas, button, select, input):visible")
        .evaluateAll((nodes) => nodes.map((node) => node.getBoundingClientRect().toJSON()));
      if (
        parts.some((box) => box.left < 7 || box.top < 7 || box.right > width - 7 || box.bottom > height - 7)
      )
        fault("a part leaves its host");
    }
  }
  assert.deepEqual(faults, []);
});

test("without a toolbar to fold into, the legend of a small figure keeps to one row", async (t) => {
  const viewport = { width: 382, height: 216 };
  const { page, picture } = await openPicture(
    t,
    { scene: "paper-1d", options: { toolbar: false } },
    { viewport },
  );
  const [canvas, legend] = [await picture.canvas.boundingBox(), await page.getByRole("list").boundingBox()];
  assert.ok(canvas.y >= 8 && canvas.height > 140 && legend.y + legend.height <= 208);
});

test("axe finds nothing in any mode", async (t) => {
  const { page, picture } = await openPicture(t);
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve("axe-core") });
  const guess = [{ position: [0.3, 0.3], weight: -2 }];
  for (const [settings, selected] of [
    [{ options: { cue: true }, view: { cut: { along: 0, at: 0.5 } } }],
    [{ content: { guess } }, picture.handle(1, "Guess")],
    [{ scene: "few-starts" }, picture.handle(1, "Start")],
    [{ scene: "cube", at: 2 }, picture.handle(1)],
    [{ scene: "paper-1d", studies: { Taylor: {} } }],
  ]) {
    await picture.open(settings);
    await selected?.focus();
    const found = await picture.run(async () =>
      (await axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    );
    assert.deepEqual(found, []);
  }
});

test("the bounds layer colours each cell by its own bound", async (t) => {
  const { picture } = await openPicture(t, { at: 4, view: { layer: "bound" } });
  const project = await picture.projection();
  await picture.run((rig) =>
    rig.figure.setView({ layer: "bound", hidden: ["truth", "recovered", "splitting"] }),
  );
  const cells = await picture.run(({ frame }) =>
    Array.from(frame.bounds, (bound, i) => [bound, ...frame.cells.slice(4 * i, 4 * i + 4)]),
  );
  const sorted = cells.sort(([a], [b]) => a - b);
  const over = sorted.findIndex(([bound]) => bound >= 1);
  const [low, below, above] = await Promise.all(
    [0, over - 1, over].map((i) =>
      picture.colourAt(project(...[1, 2].map((axis) => 0.4 * sorted[i][axis] + 0.6 * sorted[i][axis + 2]))),
    ),
  );
  assert.ok(low[1] > below[1] + 30, "darker towards 1");
  assert.ok(below[2] > below[0] && above[0] > above[2], "violet below 1, and pink from 1 on");
});

test("a width, a slope or a depth is dragged in a view of its own, beside the data", async (t) => {
  const { page, picture } = await openPicture(t, { scene: "variable-width", at: 6 });
  includesAll((await picture.svg()).texts, ["Sources and data", "Every possible line", "width", "position"]);
  const [line] = (await picture.scene()).spikes;
  await picture.drag(1, 0, -30);
  await picture.drag(page.locator('[data-kind="truth"] > :not([role])').first(), 0, -10);
  const [moved] = (await picture.scene()).spikes;
  assert.ok(moved.position[0] === line.position[0] && moved.position[1] > line.position[1] + 0.1);
  assert.ok(moved.weight > line.weight);

  await picture.open({ scene: "neuron", at: 6 });
  const { paths, texts } = await picture.svg();
  includesAll(texts, ["Points and network", "Every possible neuron", "slope"]);
  assert.ok(paths.some((path) => path["stroke-width"] === "2.4" && path.d.split("L").length > 500));
  const { measurements } = await picture.scene();
  await picture.drag(picture.handle(2, "Point"), 0, -20);
  assert.ok((await picture.scene()).measurements[1] > measurements[1]);

  await picture.open({ scene: "astigmatic", at: 3 });
  includesAll((await picture.svg()).texts, ["Data", "Octree", "depth"]);
  const [{ position }] = (await picture.scene()).spikes;
  await picture.drag(1, 30, 0);
  await page.keyboard.press("PageUp");
  const [after] = (await picture.scene()).spikes;
  assert.ok(after.position[0] > position[0] + 0.05);
  assertNear(after.position[2], position[2] + 0.01, 1e-12);
});
