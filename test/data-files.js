// Files for the data panel's tests, and ways to work it.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import axe from "axe-core";
import { openSolved } from "./support/grid.js";

export const bell = (distance, sigma) => Math.exp(-(distance ** 2) / (2 * sigma ** 2));
export const range = (n) => Array.from({ length: n }, (_, i) => i);

/** Semicolons and decimal commas. Column "a" has a line at 510.15, and "b" two, at 505 and 522.5. */
export const SPECTRUM = [
  "Run 7",
  "nm;a;b",
  ...range(60).map((i) => {
    const x = 500 + i / 2;
    const row = [x, 10 + 80 * bell(x - 510.15, 0.75), 30 * bell(x - 505, 0.75) + 50 * bell(x - 522.5, 0.75)];
    return row.map((v) => v.toFixed(5).replace(".", ",")).join(";");
  }),
].join("\r\n");

/** Noise of standard deviation 1, the same in every run. */
export function noiseFrom(seed) {
  const uniform = () => {
    seed = (seed * 48271) % 0x7fffffff;
    return seed / 0x7fffffff;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** An ImageJ stack of square frames with 100 nm pixels, each given as its spots' positions. */
export function tiff(size, frames, channels = 1) {
  const text = `ImageJ=1.54\nimages=${frames.length}\nchannels=${channels}\nframes=${frames.length / channels}\nunit=micron\n\0`;
  const after = 8 + 2 + 7 * 12 + 4;
  const tags = [256, 257, 258, 270, 273, 282, 283];
  const types = [4, 4, 4, 2, 4, 5, 5];
  const values = [size, size, 16, after + 8, after + 8 + text.length, after, after];
  const entries = tags.flatMap((tag, i) => [
    tag + (types[i] << 16),
    tag === 270 ? text.length : 1,
    values[i],
  ]);
  const noise = noiseFrom(12345);
  const pixels = frames.map((spots) =>
    Uint16Array.from(range(size * size), (i) => {
      const [x, y] = [(i % size) + 0.5, Math.floor(i / size) + 0.5];
      const light = spots.reduce((sum, spot) => sum + bell(Math.hypot(x - spot[0], y - spot[1]), 1.3), 0);
      return Math.round(100 + 5000 * light + 2 * noise());
    }),
  );
  const parts = ["II*\0\x08\0\0\0\x07\0", Uint32Array.of(...entries, 0, 10, 1), text, ...pixels];
  return Buffer.concat(parts.map((part) => Buffer.from(part.buffer ?? part)));
}

export function parse(csv) {
  const [names, ...rows] = String(csv)
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(names.map((name, c) => [name, Number(row[c])])));
}

export function assertSources(found, expected) {
  const fits = (source, i) =>
    Object.entries(expected[i]).every(
      ([name, value]) => Math.abs(source[name] - value) <= 5e-4 * value + 0.01,
    );
  assert.ok(found.length === expected.length && found.every(fits), JSON.stringify(found));
}

export async function assertAccessible(page) {
  if (!(await page.evaluate(() => window.axe !== undefined))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(
    violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
    [],
  );
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}

export async function openPanel(t, options) {
  const { page, grid, url } = await openSolved(t, "", options);
  await grid.tab("Your data").click();
  const panel = grid.element.locator(".data");
  const control = (label) => panel.getByLabel(label).and(panel.locator(":not([type=range])"));
  const idle = () => panel.getByLabel("Progress on your data").waitFor({ state: "hidden", timeout: 120_000 });
  /** Does something that starts a task, and waits for its end. */
  const settled = (action) => action.then(idle);
  async function save(name) {
    const [download] = await Promise.all([page.waitForEvent("download"), grid.button(name).click()]);
    return readFile(await download.path());
  }
  const upload = (name, content) =>
    panel
      .locator("[type=file]")
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  async function type(label, text) {
    await control(label).fill(text);
    await settled(control(label).press("Enter"));
  }
  return {
    page,
    url,
    grid,
    panel,
    control,
    settled,
    save,
    upload,
    type,
    give: (name, content) => settled(upload(name, content)),
    pick: (label, value) => settled(control(label).selectOption(value)),
    heading: (name) => panel.getByRole("heading", { name, exact: true }).waitFor(),
    sources: async () => parse(await save("Save the sources as CSV")),
  };
}
