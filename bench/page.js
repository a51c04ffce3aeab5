// The real page under a drag: how many frames show a fresh answer, and how old it is.

import { quantile } from "./measure.js";
import { circle, findHandle, until, watch } from "./probes.js";
import { figure, table } from "./table.js";

/** @import { Page } from "playwright-core" */

/** @param {Page} page @param {number} seconds */
async function drag(page, seconds) {
  const box = await page.evaluate(findHandle);
  if (!box) throw new Error("The page has no handle to drag");
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const frames = await page.evaluate(circle, { x, y, seconds });
  await page.mouse.up();
  return frames;
}

/** Opens a preset, and drags in it once it has played. @param {Page} page @param {string} id @param {number} seconds */
async function visit(page, id, seconds) {
  await page.addInitScript(watch);
  await page.goto(new URL(`index.html#preset=${id}`, page.url()).href);
  await page.evaluate(until, "[status]:not([status=running])");
  return drag(page, seconds);
}

/** Seconds of dragging, by preset. */
const drags = { "paper-2d": 10, "paper-1d": 3, cube: 3, "variable-width": 3, neuron: 3 };

/** @type {import("./run.js").Section} */
export async function benchPage(stage, wanted) {
  const row = table("dragging on the page", "% of frames with a fresh answer", "its age, ms");
  for (const [id, seconds] of Object.entries(drags)) {
    if (!wanted(`page ${id}`)) continue;
    const { share, lags } = await stage.on("blank.html", (page) => visit(page, id, seconds));
    row(`page ${id}`, figure(100 * share), lags.length ? figure(quantile(lags)) : "");
  }
}
