import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateRawSync } from "node:zlib";
import { csvBlob } from "../web/ui/files.js";
import { openPage } from "./support/browser.js";
import { Grid, near, OPTIMUM_1D, OPTIMUM_2D, openGrid, openSolved, PAPER_1D } from "./support/grid.js";

const pack = (text) => deflateRawSync(text).toString("base64url");
const linkTo = (scene) => `#v=1&scene=${pack(JSON.stringify(scene))}`;

/** A noisy signal with a missing sample, too long for a link. */
const OWN_DATA = {
  name: "Run 7",
  samples: [9000],
  axes: [{ origin: 400, length: 100, label: "nm" }],
  kernel: { type: "gaussian", sigma: 0.01, amplitude: 1 },
  measurements: Array.from({ length: 9000 }, (_, i) =>
    i === 5 ? null : 10 * Math.exp(-(((i / 9000 - 0.25) / 0.01) ** 2) / 2) + 0.01 * Math.sin(i * i),
  ),
  lambda: 5,
  constraint: "nonnegative",
};

test("the address holds the scene, the seed, the view and the iteration", async (t) => {
  const { page, grid } = await openSolved(t);
  await grid.unfold("Measurement");
  await grid.type("noise", "0.2");
  await grid.type("seed", "41");
  await grid.solved((scene) => scene.noise.seed === 41);
  await grid.button("Zoom to source 1").click();
  await grid.element.getByRole("slider", { name: "Timeline" }).fill("9");
  const result = await grid.pausedAt(9);
  await page.waitForURL(/at=9&view=/);

  const copy = new Grid(await openPage(t, page.url()));
  assert.deepEqual(await copy.pausedAt(9), result);
  assert.deepEqual(await copy.scene(), await grid.scene());
  await copy.button("Share").click();
  const again = await copy.element.getByLabel("Link", { exact: true }).inputValue();
  assert.equal(new URL(again).hash, new URL(page.url()).hash);
});

for (const { about, link, scene, panes, rows, tab } of JSON.parse(
  readFileSync(new URL("testdata/links.json", import.meta.url)),
)) {
  test(`a frozen link opens whole: ${about}`, async (t) => {
    const { page, grid } = await openGrid(t, `#${link}`);
    await (rows ? grid.pausedAt(rows - 1) : grid.solved());
    const opened = await grid.scene();
    for (const [name, value] of Object.entries(scene)) assert.deepEqual(opened[name], value, name);
    assert.equal(await grid.element.locator(".pane").count(), panes);
    assert.equal(await grid.element.locator(".tabs [aria-selected=true]").innerText(), tab);
    assert.ok(await grid.element.locator(".trouble").isHidden());
    await page.waitForURL(/scene=/);
    assert.equal(new URL(page.url()).hash.includes("view="), link.includes("view="));
  });
}

test("a broken link says what is wrong and shows the default", async (t) => {
  const { page, grid, url } = await openGrid(t, "#v=2&scene=abc");
  const good = linkTo(PAPER_1D);
  const cases = [
    [null, /version “2”/],
    [good.slice(0, -20), /its scene is damaged or was cut short/],
    ["#v=1&scene=%25%25", /its scene is damaged/],
    [linkTo([1]), /its scene is damaged/],
    [linkTo({ ...PAPER_1D, lambda: -1 }), /lambda: /],
    [linkTo({ ...PAPER_1D, colour: "red" }), /colour/],
    [`${good}&compare={"selector":"best"}`, /selector: /],
    [`${good}&at=soon`, /its at must be a whole number/],
    ["#preset=nothing", /preset: there is none called “nothing”/],
    ["#<b>intro</b>", /unknown part, “<b>intro<\/b>”/],
    [`#scene=${pack(" ".repeat(3_000_000))}`, /unpacks to more than/],
    [`#scene=${"A".repeat(100_001)}`, /longer than/],
  ];
  for (const [link, reason] of cases) {
    if (link) await page.goto(url + link);
    assert.match(await grid.trouble(), reason);
    assert.ok(near((await grid.solved()).objective, OPTIMUM_2D));
    await grid.button("Dismiss").click();
  }
  await page.goto(url + good);
  assert.ok(near((await grid.solved((scene) => scene.samples.length === 1)).objective, OPTIMUM_1D));
});

test("a link that may exhaust the memory opens only when the user insists", async (t) => {
  const { page, grid, url } = await openSolved(t, linkTo({ ...PAPER_1D, samples: [2 ** 24] }));
  assert.match(await grid.trouble(), /16,777,216 samples/);
  assert.deepEqual((await grid.scene()).samples, [15, 15]);
  await page.goto(url + linkTo({ ...PAPER_1D, limits: { megabytes: 2000 } }));
  await grid.text("a limit of 2000 MB");
  await grid.button("Open anyway").click();
  assert.ok(near((await grid.solved((scene) => scene.samples.length === 1)).objective, OPTIMUM_1D));
});

test("a scene with data opens, is kept out of the address, and saves whole", async (t) => {
  const { page, grid, url } = await openSolved(t, linkTo(PAPER_1D));
  await grid.open("run.json", JSON.stringify(OWN_DATA));
  const result = await grid.solved((scene) => scene.name === "Run 7");
  await page.waitForURL(url);
  await grid.button("Share").click();
  await grid.text("too much data for a link");
  await page.keyboard.press("Escape");

  const sources = (await grid.save("Export sources as CSV")).bytes.toString();
  assert.ok(
    Math.abs(Number(sources.split("\n")[1].split(",")[0]) - 425) < 0.01,
    "positions are in the file's units",
  );
  const saved = await grid.save("Save the scene");
  assert.equal(saved.name, "run-7.json");
  assert.deepEqual(JSON.parse(saved.bytes).measurements, OWN_DATA.measurements);
  await page.reload();
  await grid.open(saved.name, saved.bytes);
  assert.deepEqual(await grid.solved((scene) => scene.name === "Run 7"), result);
});

test("a scene file opens however an editor saved it, and a bad one changes nothing", async (t) => {
  const { grid } = await openSolved(t);
  const text = (name) => JSON.stringify({ ...PAPER_1D, name }, null, 1).replaceAll("\n", "\r\n");
  const encodings = {
    "é 8": (json) => Buffer.from(`\uFEFF${json}`),
    "é 16": (json) => Buffer.from(`\uFEFF${json}`, "utf16le"),
    "é 61": (json) => Buffer.from(`\uFEFF${json}`, "utf16le").swap16(),
    "é 1252": (json) => Buffer.from(json, "latin1"),
  };
  for (const [name, encode] of Object.entries(encodings)) {
    await grid.open("scene.json", encode(text(name)));
    await grid.solved((scene, expected) => scene.name === expected, name);
  }
  const before = await grid.scene();
  const bad = [
    ["", /not a scene/],
    ["{oops", /not a scene/],
    ["null", /object/],
    ['{"version": 9}', /version/],
    ['{"samples": [9], "kernel": {"sigma": 0.1}, "spikes": 5}', /spikes/],
  ];
  for (const [content, reason] of bad) {
    await grid.open("scene.json", content);
    assert.match(await grid.trouble(), reason);
    await grid.solved();
    assert.deepEqual(await grid.scene(), before);
    await grid.button("Dismiss").click();
  }
});

test("a dropped scene opens", async (t) => {
  const { page, grid } = await openSolved(t);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "line.json"));
    return transfer;
  }, JSON.stringify(PAPER_1D));
  await grid.element.locator(".stage").dispatchEvent("drop", { dataTransfer });
  assert.ok(near((await grid.solved((scene) => scene.samples.length === 1)).objective, OPTIMUM_1D));
});

test("sources, history and the figure are exported", async (t) => {
  const { grid } = await openSolved(t);
  const result = await grid.result();
  const text = async (item) => (await grid.save(item)).bytes.toString();
  const table = async (item) =>
    (await text(item))
      .trim()
      .split("\n")
      .map((line) => line.split(","));

  const [header, ...sources] = await table("Export sources as CSV");
  assert.deepEqual(header, ["x", "y", "weight"]);
  assert.deepEqual(
    sources.map((row) => row.map(Number)),
    result.spikes.map(({ position, weight }) => [...position, weight]),
  );
  assert.deepEqual(JSON.parse(await text("Export sources as JSON")), result);

  const [columns, ...rows] = await table("Export history as CSV");
  assert.deepEqual(
    rows.map((row) => Object.fromEntries(row.map((cell, c) => [columns[c], Number(cell)]))),
    result.history,
  );
  assert.deepEqual(JSON.parse(await text("Export history as JSON")), { version: 1, history: result.history });

  assert.equal((await grid.save("Export figure as PNG")).bytes.toString("latin1", 1, 4), "PNG");
  assert.match(await text("Export figure as SVG"), /<svg[\s\S]+<\/svg>/);
});

test("a user's text stays text in the page, in a snippet and in a CSV file", async (t) => {
  const name = '"><b id="injected">x</b>';
  const { grid } = await openSolved(t, linkTo({ ...PAPER_1D, name, axes: [{ label: name }] }));
  assert.equal(await grid.setting("preset").locator(":checked").textContent(), name);
  await grid.button("Share").click();
  const snippet = await grid.element.getByLabel("Iframe", { exact: true }).inputValue();
  assert.ok(snippet.includes('title="Spikegrid: &quot;&gt;&lt;b id=&quot;injected&quot;&gt;x&lt;/b&gt;"'));
  assert.equal(await grid.element.locator("#injected").count(), 0);
  assert.equal(await csvBlob([["=1+1", 'a,"b"', -2]]).text(), `'=1+1,"a,""b""",-2\n`);
});
