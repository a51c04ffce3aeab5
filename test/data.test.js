import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import {
  assertAccessible,
  assertSources,
  bell,
  noiseFrom,
  openPanel,
  parse,
  range,
  SPECTRUM,
  tiff,
} from "./data-files.js";

const BOTH = [
  { x: 505, weight: 30, sigma: 0.75 },
  { x: 522.5, weight: 50, sigma: 0.75 },
];

test("a dropped file has one answer everywhere, through a change of λ, Compare and undo", async (t) => {
  const { page, grid, panel, control, heading, pick, type, sources } = await openPanel(t);
  await grid.tab("Explore").click();
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "<b>run</b>.txt"));
    return transfer;
  }, SPECTRUM);
  await grid.element.locator("canvas").first().dispatchEvent("drop", { dataTransfer });
  await heading("1 source");
  await heading("<b>run</b>.txt");
  await pick("y column", { label: "3: b" });
  const found = await sources();
  assertSources(found, BOTH);
  assert.deepEqual(Object.keys(found[0]), ["x", "weight", "area", "background", "sigma", "x_error"]);
  assert.deepEqual(parse((await grid.save("Export sources as CSV")).bytes), found);
  const sigma = await control("Width σ").getAttribute("placeholder");
  // Left to the estimates, the solver may be given a range of widths in place of one σ.
  await type("Width σ", sigma);

  await grid.tab("Explore").click();
  assert.deepEqual([sigma, await grid.setting("sigma").inputValue()], ["0.75", "0.75"]);
  assert.match(await grid.element.locator(".sources tbody").textContent(), /505\.0.*30\.0.*522\.5.*50\.0/s);
  await grid.type("lambda", "1e9");
  await grid.tab("Your data").click();
  await heading("No sources");
  assert.equal(await control("Penalty λ").inputValue(), "1000000000");
  await grid.button("Undo").click();
  await heading("2 sources");
  await grid.button("Compare").click();
  await grid.tab("Your data").click();
  await heading("2 sources, first pane");
  assert.equal(await panel.getByRole("button", { name: "Solve it" }).count(), 0);
});

test("pasted numbers are read, and each estimate can be set and released", async (t) => {
  const { grid, control, settled, type, pick, sources, save } = await openPanel(t);
  await grid.button("Paste").click();
  await control("Numbers to read").fill(SPECTRUM);
  await settled(grid.button("Read these numbers").click());
  await pick("y column", "3");
  await type("Penalty λ", "100");
  assert.equal((await grid.scene()).lambda, 100);
  await type("Penalty λ", "");
  assertSources(await sources(), BOTH);

  await type("Width σ", "900");
  assert.match(await grid.trouble(), /wider than the data/);
  assert.equal(await control("Width σ").getAttribute("aria-invalid"), "true");
  await type("Width σ", "0.75");
  await grid.unfold("Model");
  await pick("Line shape", "pseudo-voigt");
  await type("Mix", "0.1");
  await pick("Background", "constant");
  const { kernel, background } = await grid.scene();
  assert.deepEqual([kernel.type, kernel.mix, background.fit], ["pseudo-voigt", 0.1, "constant"]);
  await pick("Loss", "poisson");
  const [frame] = JSON.parse(await save("Save the sources as JSON")).frames;
  assert.match(frame.certifies, /poisson/);
  assert.deepEqual([frame.status, frame.estimates.sigma, frame.curves], ["converged", 0.75, undefined]);
});

test("a bad file leaves the scene, and an ambiguous one offers the choice that settles it", async (t) => {
  const { grid, control, give, pick, sources } = await openPanel(t);
  await give("good.csv", SPECTRUM);
  const before = await grid.scene();
  await give("cut.tif", tiff(32, [[], []]).subarray(0, 60));
  assert.match(await grid.trouble(), /^cut\.tif: .*TIFF/);
  assert.deepEqual(await grid.scene(), before);
  assertSources(await sources(), [{ x: 510.15, weight: 80 }]);

  const counts = range(40).map((i) => Math.round(900 + 4000 * bell(i - 20.5, 2)).toLocaleString("en-US"));
  await give("doubt.txt", counts.map((y, x) => `${x}\t${y}`).join("\n"));
  assert.match(await grid.trouble(), /may be a fraction or thousands/);
  assert.equal(await control("Decimals").getAttribute("aria-invalid"), "true");
  assert.equal(await grid.button("Save the sources as CSV").count(), 0);
  await pick("Decimals", "point");
  assertSources(await sources(), [{ x: 20.5 }]);

  const rows = range(40).map((i) => [i, 2 * i, i % 3, 9 + 70 * bell(i - 20.5, 2)]);
  await give("many.csv", ["Pixel,Shift,Dark,Signal", ...rows].join("\n"));
  await grid.text("The figure still shows doubt.txt.");
  await pick("x column", "2");
  await pick("y column", "4");
  assertSources(await sources(), [{ x: 41 }]);

  const region = (name, first) => [
    `# Region: ${name}`,
    ...range(40).map((i) => `${first + i} ${9 + 70 * bell(i - 20.5, 2)}`),
  ];
  await give("regions.xy", [...region("C1s", 280), "", ...region("O1s", 100)].join("\n"));
  await pick("Block", "2");
  assertSources(await sources(), [{ x: 120.5 }]);
  await pick("Block", "1");
  assertSources(await sources(), [{ x: 300.5 }]);
});

test("errors, outliers, notes and a poor fit are shown", async (t) => {
  const { page, grid, panel, give, pick, type } = await openPanel(t);
  const noise = noiseFrom(7777);
  const values = range(300).map((i) => 500 + 2000 * bell(i - 80, 3) + noise() + (i === 200 ? 900 : 0));
  await give("ray.csv", values.map((y, x) => `${x},${x === 250 ? "NaN" : y}`).join("\n"));
  assert.match(
    await panel.getByRole("table", { name: "Sources" }).textContent(),
    /(79\.99|80\.00)\d*\s*± 0\.00/,
  );
  assert.match(await panel.textContent(), /residual is (0\.9|1\.0)\d+ times the noise.*Missing samples/s);
  assert.equal(await panel.locator(".data-warning").count(), 0);
  await grid.unfold("1 outlier");
  assert.match(await panel.getByRole("table", { name: "Outliers" }).textContent(), /200\s*1[34]\d\d/);
  await grid.unfold("Model");
  await pick("Line shape", "lorentzian");
  await type("Width σ", "6");
  assert.match(await panel.locator(".data-warning").last().textContent(), /Warning.*times the noise.*try/s);
  await assertAccessible(page);
});

test("a reload and Back bring back the file and its settings, until it is forgotten", async (t) => {
  const { page, url, grid, control, give, heading, pick, type, sources } = await openPanel(t);
  await give("run.csv", SPECTRUM);
  await pick("y column", "3");
  await type("Width σ", "0.75");
  const found = await sources();
  await page.waitForURL(/file=/);
  await page.reload();
  await heading("2 sources");
  assert.deepEqual([await sources(), await control("Width σ").inputValue()], [found, "0.75"]);

  await grid.tab("Explore").click();
  await grid.setting("preset").selectOption("paper-1d");
  await page.waitForURL(/preset=paper-1d/);
  await page.goBack();
  await grid.solved((scene) => scene.name === "run.csv");

  await page.goto(url);
  await grid.tab("Your data").click();
  await grid.button("run.csv").click();
  await heading("2 sources");
  await page.waitForURL(/file=/);
  const link = page.url().replace(/&scene=.*/, "");
  await grid.unfold("Other files");
  await grid.button("Forget my files").click();
  await grid.text("This file is not kept");
  await type("Width σ", "");
  await page.goto("about:blank");
  await page.goto(link);
  assert.match(await grid.trouble(), /not kept in this browser/);
});

test("without storage a file is solved all the same, and its saved scene opens with the same sources", async (t) => {
  const { page, grid, give, heading, sources } = await openPanel(t);
  await page.evaluate(() => {
    IDBDatabase.prototype.transaction = () => {
      throw new DOMException("denied", "SecurityError");
    };
  });
  await give("gaps.csv", SPECTRUM.replace(/501,00000;[\d,]+/, "501,00000;"));
  const [scene, found, saved] = [await grid.scene(), await sources(), await grid.save("Save the scene")];
  await grid.unfold("Other files");
  await grid.text("This file is not kept");
  await grid.button("Undo").click();
  await grid.button("gaps.csv").waitFor();

  await grid.open(saved.name, saved.bytes);
  await heading("1 source");
  assert.deepEqual([await grid.scene(), await sources()], [scene, found]);
});

test("while a file is solved the old result is not current, and a cancel loses nothing", async (t) => {
  const { grid, panel, upload, give, heading, settled, sources } = await openPanel(t);
  await give("good.csv", SPECTRUM);
  await upload("crowd.tif", tiff(160, [range(1400).map((i) => [(i * 37.77) % 160, (i * i * 0.618) % 160])]));
  await heading("Estimating…");
  assert.equal(await grid.element.getAttribute("status"), "running");
  assert.equal(await panel.getByRole("table").count(), 0);
  await settled(panel.getByRole("button", { name: "Cancel" }).click());
  await grid.button("Solve it").waitFor();
  assert.equal(await grid.element.locator(".trouble").count(), 0);
  await grid.button("Discard").click();
  assertSources(await sources(), [{ x: 510.15 }]);
});

test("the examples are located as files are, and axe finds nothing", async (t) => {
  for (const [example, colorScheme, width, count] of [
    ["A spectrum", "light", 1280, "7 sources"],
    ["A microscope frame", "dark", 390, "22 sources"],
  ]) {
    const { page, grid, heading, type } = await openPanel(t, {
      colorScheme,
      viewport: { width, height: 800 },
    });
    await assertAccessible(page);
    await grid.button(example).press("Enter");
    await heading(count);
    if (example === "A spectrum") {
      await type("Penalty λ", "60");
      await heading("6 sources");
    }
    for (const title of ["Model", "Units and crop", "Reading the file", "What is certified", "Other files"])
      await grid.unfold(title);
    await grid.button("Paste").click();
    await assertAccessible(page);
  }
});

const nacl = fileURLToPath(new URL("../../shared/data/nacl01.dat", import.meta.url));

test("a measured diffraction pattern gives its known peak", async (t) => {
  if (!existsSync(nacl)) return t.skip("the public data are not beside the checkout");
  const { give, sources } = await openPanel(t);
  await give("nacl01.dat", await readFile(nacl));
  const [strongest] = (await sources()).sort((a, b) => b.weight - a.weight);
  assert.ok(Math.abs(strongest.x - 24.722) < 0.02, String(strongest.x));
});
