// The element on a slide of reveal.js.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { hosts } from "./hosts/project.js";
import { firstHandle, movedRight, recipe, solvedIn, typeLambda } from "./hosts/recipes.js";
import { openPage, serveSite } from "./support/browser.js";

const read = (name) => readFileSync(join(hosts, "reveal.js/dist", name));

/** Opens a deck of three slides at the second, which is the recipe's. */
async function openDeck(t, options) {
  const deck = `<!doctype html><base href="/"><meta name="viewport" content="width=device-width">
    <link rel="stylesheet" href="spikegrid/reveal.css">
    <div class="reveal"><div class="slides">
      <section>Before</section>${recipe("reveal.js")[0]}<section>After</section>
    </div></div>
    <script src="spikegrid/reveal.js"></script>
    <script>Reveal.initialize({ transition: "none" }).then(() => Reveal.slide(1));</script>`;
  const files = { "deck.html": deck, "reveal.js": read("reveal.js"), "reveal.css": read("reveal.css") };
  const { url } = await serveSite(t, { base: "/spikegrid/", files });
  const page = await openPage(t, `${url}deck.html`, { reducedMotion: "reduce", ...options });
  const state = () => page.evaluate(() => ({ slide: Reveal.getIndices().h, paused: Reveal.isPaused() }));
  return { page, grid: await solvedIn(page), state };
}

test("keys that the element uses stay with it, and a clicker's reach the deck", async (t) => {
  const { page, grid, state } = await openDeck(t);
  await typeLambda(page, grid);
  await firstHandle(grid).press("ArrowRight");
  await movedRight(page, grid, 1e-4);
  assert.deepEqual(await state(), { slide: 1, paused: false });

  await page.mouse.click(5, 5);
  await page.keyboard.press("PageDown");
  assert.equal((await state()).slide, 2);
});

test("a touch drag moves the source under the finger, and not the deck", async (t) => {
  const { page, grid, state } = await openDeck(t, {
    hasTouch: true,
    viewport: { width: 1600, height: 1100 },
  });
  const centre = async () => {
    const { x, y, width, height } = await firstHandle(grid).boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };
  const { x, y } = await centre();
  const screen = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", { x, y });
  for (let dx = 15; dx <= 120; dx += 15) await touch("touchMove", { x: x + dx, y });
  await touch("touchEnd");
  assert.equal((await state()).slide, 1);
  await movedRight(page, grid, 0.05);
  await page.locator("spike-grid[status=converged]").waitFor();
  await page.evaluate(
    () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
  );
  const moved = (await centre()).x - x;
  assert.ok(Math.abs(moved - 120) < 3, `the finger moved by 120 px, and the source by ${moved}`);
});

test("the canvas has a pixel for each of the screen's, at any scale of the slide", async (t) => {
  const { page, grid } = await openDeck(t, { viewport: { width: 1600, height: 1100 } });
  const sharp = ([canvas, least]) =>
    Reveal.getScale() > least &&
    canvas.width >= 0.98 * canvas.getBoundingClientRect().width * devicePixelRatio;
  const canvas = await grid.locator("canvas").first().elementHandle();
  await page.waitForFunction(sharp, [canvas, 1.4]);
  await page.setViewportSize({ width: 2200, height: 1500 });
  await page.waitForFunction(sharp, [canvas, 1.9]);
});
