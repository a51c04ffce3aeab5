import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import axe from "axe-core";
import { openSolved } from "./support/grid.js";

const bell = (distance, sigma) => Math.exp(-(distance ** 2) / (2 * sigma ** 2));
const range = (n) => Array.from({ length: n }, (_, i) => i);

/** Semicolons and decimal commas. Column "a" has a line at 510.15, and "b" two, at 505 and 522.5. */
const SPECTRUM = [
  "Run 7",
  "nm;a;b",
  ...range(60).map((i) => {
    const x = 500 + i / 2;
    const row = [x, 10 + 80 * bell(x - 510.15, 0.75), 30 * bell(x - 505, 0.75) + 50 * bell(x - 522.5, 0.75)];
    return row.map((v) => v.toFixed(5).replace(".", ",")).join(";");
  }),
].join("\r\n");

/** A 16-bit TIFF of square pages, each given as its spots' positions. */
function tiff(size, pages) {
  const pageBytes = 54 + 2 * size * size;
  const bytes = Buffer.alloc(8 + pages.length * pageBytes);
  bytes.write("II*\0\x08", "latin1");
  for (const [p, spots] of pages.entries()) {
    const at = 8 + p * pageBytes;
    bytes.writeUInt16LE(4, at);
    for (const [e, [tag, value]] of Object.entries({
      256: size,
      257: size,
      258: 16,
      273: at + 54,
    }).entries()) {
      bytes.writeUInt32LE(Number(tag) + (4 << 16), at + 2 + 12 * e);
      bytes.writeUInt32LE(1, at + 6 + 12 * e);
      bytes.writeUInt32LE(value, at + 10 + 12 * e);
    }
    bytes.writeUInt32LE(p + 1 < pages.length ? at + pageBytes : 0, at + 50);
    for (const i of range(size * size)) {
      const [x, y] = [(i % size) + 0.5, Math.floor(i / size) + 0.5];
      const light = spots.reduce((sum, spot) => sum + bell(Math.hypot(x - spot[0], y - spot[1]), 1.3), 0);
      bytes.writeUInt16LE(Math.round(100 + 5000 * light), at + 54 + 2 * i);
    }
  }
  return bytes;
}

const STACK = tiff(32, [
  [
    [6.3, 9.6],
    [24.2, 20.7],
  ],
  [[15.5, 4.25]],
  [],
]);

async function openPanel(t, options) {
  const { page, grid } = await openSolved(t, "", options);
  await grid.tab("Your data").click();
  const panel = grid.element.locator(".data");
  const control = (label) => panel.getByLabel(label, { exact: true });
  const idle = () => panel.locator("progress").waitFor({ state: "hidden", timeout: 120_000 });
  /** Does something that starts a task, and waits for its end. */
  const settled = (action) => action.then(idle);
  async function save(name) {
    const [download] = await Promise.all([page.waitForEvent("download"), grid.button(name).click()]);
    return readFile(await download.path(), "utf8");
  }
  const upload = (name, content) =>
    panel
      .locator("[type=file]")
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  return {
    page,
    grid,
    panel,
    control,
    settled,
    save,
    upload,
    give: (name, content) => settled(upload(name, content)),
    pick: (label, value) => settled(control(label).selectOption(value)),
    type: (label, text) =>
      settled(
        control(label)
          .fill(text)
          .then(() => control(label).press("Enter")),
      ),
    unfold: (title) => panel.locator("summary", { hasText: title }).click(),
    sources: async () => parse(await save("Save the sources as CSV")),
  };
}

function parse(csv) {
  const [names, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(names.map((name, c) => [name, Number(row[c])])));
}

function assertSources(found, expected) {
  const fits = (source, i) =>
    Object.entries(expected[i]).every(
      ([name, value]) => Math.abs(source[name] - value) <= 1e-4 * value + 0.01,
    );
  assert.ok(found.length === expected.length && found.every(fits), JSON.stringify(found));
}

test("a dropped table is located in its own units, and its columns can be picked", async (t) => {
  const { page, grid } = await openSolved(t);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "<b>run</b>.txt"));
    return transfer;
  }, SPECTRUM);
  await grid.element.locator("canvas").first().dispatchEvent("drop", { dataTransfer });
  await grid.text("1 refitted source");
  await grid.element.getByRole("heading", { name: "<b>run</b>.txt" }).waitFor();
  assert.match(await grid.element.locator(".data tbody").textContent(), /510\.150.*80\.00/);
  assert.equal(await grid.element.getByLabel("Width σ").last().getAttribute("placeholder"), "0.75");

  await grid.element.getByLabel("y column").selectOption({ label: "3: b" });
  await grid.text("2 refitted sources");
  assert.match(await grid.element.locator(".data tbody").textContent(), /505\.000.*522\.500/);
});

test("pasted numbers are read, and each estimate can be set and released", async (t) => {
  const { grid, control, settled, type, pick, unfold, sources, save } = await openPanel(t);
  await grid.button("Paste").click();
  await control("Numbers to read").fill(SPECTRUM);
  await settled(grid.button("Read these numbers").click());
  await pick("y column", "3");
  const both = [
    { x: 505, weight: 30 },
    { x: 522.5, weight: 50 },
  ];
  assertSources(await sources(), both);

  await type("Penalty λ", "100");
  assert.equal((await grid.scene()).lambda, 100);
  assert.equal((await sources()).length, 1);
  await type("Penalty λ", "");
  assertSources(await sources(), both);

  await type("Width σ", "900");
  await grid.text("wider than the data");
  assert.equal(await control("Width σ").getAttribute("aria-invalid"), "true");
  await type("Width σ", "0.75");
  await unfold("Model");
  await pick("Line shape", "pseudo-voigt");
  await type("Mix", "0.1");
  await pick("Background", "constant");
  const { kernel, background } = await grid.scene();
  assert.deepEqual([kernel.type, kernel.mix, background.fit], ["pseudo-voigt", 0.1, "constant"]);
  await pick("Loss", "poisson");
  const [frame] = JSON.parse(await save("Save the sources as JSON")).frames;
  assert.match(frame.certifies, /poisson.*held fixed/);
  assert.deepEqual([frame.status, frame.estimates.sigma], ["converged", 0.75]);
});

test("a stack has a frame slider, a pixel size, a crop and an export of all its frames", async (t) => {
  const { grid, control, settled, give, type, unfold, sources, save } = await openPanel(t);
  await give("stack.dat", STACK);
  await unfold("Units and crop");
  await type("Pixel size", "100");
  const first = [
    { frame: 1, x: 630, y: 960 },
    { frame: 1, x: 2420, y: 2070 },
  ];
  const second = [{ frame: 2, x: 1550, y: 425 }];
  assertSources(await sources(), first);
  assertSources(parse(await save("All frames as CSV")), [...first, ...second]);

  await type("Crop x from", "1400");
  assert.deepEqual((await grid.scene()).samples, [18, 32]);
  assertSources(await sources(), first.slice(1));
  await settled(control("Frame").press("ArrowRight"));
  assertSources(await sources(), second);
  await settled(grid.button("Use all").click());

  await grid.button("Mark in the figure").click();
  await grid.button("Use this region").click();
  await grid.solved((scene) => scene.samples[0] < 32 && scene.samples[1] < 32);

  await settled(control("Frame").press("End"));
  await grid.text("No sources");
});

test("a bad file leaves the scene, and an ambiguous one offers the option that settles it", async (t) => {
  const { grid, panel, control, give, pick, type, sources } = await openPanel(t);
  await give("good.csv", SPECTRUM);
  const before = await grid.scene();
  await give("cut.tif", STACK.subarray(0, 3000));
  assert.match(await panel.getByRole("alert").textContent(), /^cut\.tif: the TIFF is damaged/);
  assert.deepEqual(await grid.scene(), before);
  await type("Width σ", "0.75");
  assertSources(await sources(), [{ x: 510.15, weight: 80 }]);

  const counts = range(40).map((i) => Math.round(900 + 4000 * bell(i - 20.5, 2)).toLocaleString("en-US"));
  await give("doubt.txt", counts.map((y, x) => `${x}\t${y}`).join("\n"));
  assert.match(await panel.getByRole("alert").textContent(), /may be a fraction or thousands/);
  assert.equal(await control("Decimals").getAttribute("aria-invalid"), "true");
  assert.equal((await grid.scene()).name, "good.csv");
  await pick("Decimals", "point");
  assertSources(await sources(), [{ x: 20.5 }]);
});

test("a saved scene opens again with its data and its sources, and the file can be brought back", async (t) => {
  const { grid, give, settled, sources } = await openPanel(t);
  await give("gaps.csv", SPECTRUM.replace(/501,00000;[\d,]+/, "501,00000;"));
  await grid.text("missing samples, left out of the fit: 1 of 60");
  const [scene, found, saved] = [await grid.scene(), await sources(), await grid.save("Save the scene")];

  await grid.button("Undo").click();
  await grid.text("Your file is not on show.");
  await settled(grid.button("Solve it").click());
  assert.deepEqual(await sources(), found);

  const other = await openPanel(t);
  await other.grid.open(saved.name, saved.bytes);
  await other.grid.text("1 refitted source");
  assert.deepEqual(await other.grid.scene(), scene);
  assert.deepEqual(await other.sources(), found);
});

test("a long solve shows progress, and can be cancelled", async (t) => {
  const { grid, panel, upload, give, settled, sources } = await openPanel(t);
  const crowd = range(900).map((i) => [(i * 37.77) % 128, (i * i * 0.618) % 128]);
  await upload("crowd.tif", tiff(128, [crowd]));
  await panel.locator("progress[value]").waitFor({ timeout: 120_000 });
  await settled(panel.getByRole("button", { name: "Cancel" }).click());
  await grid.button("Solve it").waitFor();
  assert.equal(await panel.getByRole("alert").count(), 0);
  await give("good.csv", SPECTRUM);
  assertSources(await sources(), [{ x: 510.15 }]);
});

test("the examples are located as files are, and axe finds nothing", async (t) => {
  for (const [example, colorScheme, width, count] of [
    ["A spectrum", "light", 1280, /^7 refitted sources/],
    ["A microscope frame", "dark", 390, /^2\d refitted sources/],
  ]) {
    const { page, grid, panel, give, unfold } = await openPanel(t, {
      colorScheme,
      viewport: { width, height: 800 },
    });
    await page.evaluate(axe.source);
    async function assertAccessible() {
      const { violations } = await page.evaluate(() => window.axe.run());
      assert.deepEqual(
        violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
        [],
      );
    }
    await assertAccessible();
    await grid.button(example).press("Enter");
    await panel.getByRole("heading", { name: count }).waitFor();
    for (const title of ["Model", "Units and crop", "Reading the file", "What the gap"]) await unfold(title);
    await grid.button("Paste").click();
    await assertAccessible();
    await give("stack.tif", STACK);
    await give("empty.txt", "no numbers");
    await assertAccessible();
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  }
});

const nacl = fileURLToPath(new URL("../../shared/data/nacl01.dat", import.meta.url));

test("a measured diffraction pattern gives its known peak", async (t) => {
  if (!existsSync(nacl)) return t.skip("the public data are not beside the checkout");
  const { give, sources } = await openPanel(t);
  await give("nacl01.dat", await readFile(nacl));
  const [strongest] = (await sources()).sort((a, b) => b.weight - a.weight);
  assert.ok(Math.abs(strongest.x - 24.722) < 0.01, String(strongest.x));
});
