// The real page under a drag: how many frames show a fresh answer, how old it is, and how long the main thread is held.
// Playwright's locators are not used, as each brings a script that holds that thread longer than the page's own do.

import { quantile } from "./measure.js";
import { circle, findHandle, until, watch } from "./probes.js";
import { figure, table } from "./table.js";

/** @import { Page } from "playwright-core" */

/** @param {Page} page @param {number} seconds @returns Null with nothing to drag. */
async function drag(page, seconds) {
  const box = await page.evaluate(findHandle);
  if (!box) return null;
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const frames = await page.evaluate(circle, { x, y, seconds });
  await page.mouse.up();
  return frames;
}

/** Opens a preset, drags in it, and waits for the last solve. @param {Page} page @param {string} id */
async function visit(page, id) {
  await page.addInitScript(watch);
  await page.goto(new URL("index.html", page.url()).href);
  await page.evaluate(until, "[status]");
  await page.evaluate((id) => document.querySelector("spike-grid")?.setAttribute("preset", id), id);
  // Time for the preset to play its first iterations, as it would for a visitor.
  await page.waitForTimeout(1500);
  const frames = await drag(page, id === "paper-2d" ? 10 : 2);
  await page.evaluate(until, ":not([status=running])");
  await page.waitForTimeout(500);
  const { long, solverStart, press } = await page.evaluate(() => window.tasks);
  /** The longest task that ends between two times. @param {number} from @param {number} to */
  const longest = (from, to) =>
    Math.max(0, ...long.filter(({ end }) => end >= from && end < to).map(({ duration }) => duration));
  return { frames, opening: longest(solverStart, press), dragging: longest(press, Number.POSITIVE_INFINITY) };
}

/** @type {import("./run.js").Section} */
export async function benchPage(stage, wanted) {
  const { presets } = await stage.on("blank.html", (page) =>
    page.evaluate(async () => (await window.createSolver()).catalog()),
  );
  const row = table(
    "dragging on the page",
    "% of frames with a fresh answer",
    "its age, ms",
    "longest task, ms",
    "before the drag, ms",
  );
  for (const { id } of presets.filter(({ id }) => wanted(`page ${id}`))) {
    const { frames, opening, dragging } = await stage.on("blank.html", (page) => visit(page, id));
    // The browser reports only tasks of 50 ms or more.
    row(
      `page ${id}`,
      frames ? figure(100 * frames.share) : "no handle",
      frames?.lags.length ? figure(quantile(frames.lags)) : "",
      ...[dragging, opening].map((longest) => (longest ? figure(longest) : "under 50")),
    );
  }
}
