import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage, serveSite } from "./support/browser.js";
import {
  ENDLESS,
  Grid,
  near,
  OPTIMUM_1D,
  OPTIMUM_2D,
  openGrid,
  openSolved,
  PAPER_1D,
} from "./support/grid.js";

test("with no settings the page plays the paper's 2D example to its optimum", async (t) => {
  const { page, url } = await openGrid(t, "", { reducedMotion: "no-preference" });
  await page.addInitScript(() => {
    window.seen = [];
    addEventListener("change", ({ target }) => window.seen.push(target.result.history.length));
  });
  await page.reload();
  const grid = new Grid(page);
  const result = await grid.solved();
  assert.ok(near(result.objective, OPTIMUM_2D), `objective ${result.objective}`);
  assert.deepEqual(
    await page.evaluate(() => window.seen),
    [...result.history.map((row) => row.iteration + 1), result.history.length],
    "each iteration, and then the polish",
  );

  const last = result.history.at(-1);
  const readout = await grid.readout();
  assert.equal(readout.Status, "Converged");
  assert.equal(readout.Iteration, `${last.iteration} + polish`);
  assert.equal(readout.Vertices, last.vertices.toLocaleString("en-US"));
  assert.equal(readout.Cost, "21.876207");
  assert.equal(readout.Floor, "21.876206", "a floor is rounded down");
  const rows = await grid.element
    .getByRole("table", { name: "Recovered sources" })
    .locator("tbody tr")
    .allInnerTexts();
  assert.match(rows[0], /0\.333332\s+0\.331945\s+−8\.8991/);
  assert.equal(rows.length, 3);
  assert.equal(page.url(), url);
});

test("the default scene is the catalog's first preset", async (t) => {
  const { grid } = await openSolved(t);
  const before = await grid.scene();
  await grid.setting("preset").selectOption("paper-1d");
  await grid.solved((scene) => scene.samples.length === 1);
  await grid.setting("preset").selectOption("paper-2d");
  await grid.solved((scene) => scene.samples.length === 2);
  assert.deepEqual(await grid.scene(), before);
});

test("the picture and the main controls fit a laptop's screen, and a phone's width", async (t) => {
  const { page, grid } = await openSolved(t);
  for (const part of [
    grid.handle(1),
    grid.button("Play"),
    grid.setting("selector"),
    grid.setting("lambda"),
  ]) {
    const box = await part.boundingBox();
    assert.ok(box.y >= 0 && box.y + box.height <= 720);
  }
  assert.equal(await page.evaluate(() => document.documentElement.scrollHeight), 720);
  await page.setViewportSize({ width: 390, height: 800 });
  await page.waitForFunction(() => document.documentElement.scrollWidth <= 390);
});

test("controls and a progress bar show before the WebAssembly arrives, and a failed load can be retried", async (t) => {
  const { url } = await serveSite(t);
  const page = await openPage(t, null, { reducedMotion: "reduce", allow: [/Failed to load resource/] });
  const held = new Promise((resolve) => page.route(/spikegrid\.wasm/, resolve));
  await page.goto(url);
  const grid = new Grid(page);
  const request = await held;
  assert.ok(await page.getByRole("progressbar", { name: "Loading the solver" }).isVisible());
  assert.equal(await grid.setting("lambda").inputValue(), "1");
  assert.equal(await grid.result(), null);

  await request.fulfill({ status: 503 });
  assert.match(await grid.trouble(), /could not be loaded.*503/);
  await page.unrouteAll();
  await grid.button("Try again").click();
  assert.ok(near((await grid.solved()).objective, OPTIMUM_2D));
});

test("a drag solves the newest position, and is one step to undo", async (t) => {
  const { page, grid } = await openSolved(t);
  await page.evaluate(() => {
    window.rewrites = 0;
    const { replaceState } = history;
    history.replaceState = (...values) => ++window.rewrites && replaceState.apply(history, values);
  });
  await grid.drag(3, 60, -30, { steps: 30, release: false });
  await grid.solved((scene) => scene.spikes[2].position[0] > 0.7);
  assert.equal(await page.evaluate(() => window.rewrites), 0, "the address waits for the end of the drag");
  await page.mouse.up();
  const { spikes } = await grid.solved();
  const [x, y] = (await grid.scene()).spikes[2].position;
  assert.ok(spikes.some(({ position }) => Math.hypot(position[0] - x, position[1] - y) < 0.01));

  await page.keyboard.press("Control+z");
  assert.ok(
    near((await grid.solved((scene) => scene.spikes[2].position[0] === 2 / 3)).objective, OPTIMUM_2D),
  );
  assert.equal(await grid.button("Undo").getAttribute("aria-disabled"), "true");
  await grid.button("Redo").click();
  await grid.solved((scene, moved) => scene.spikes[2].position[0] === moved, x);
});

test("stale scenes are dropped, and a solve that would never end still shows how far it got", async (t) => {
  const { grid } = await openSolved(t);
  const seen = await grid.element.evaluate(
    (element, [endless, light]) =>
      new Promise((resolve) => {
        const sizes = [];
        element.addEventListener("change", () => {
          sizes.push(element.result.history[0]?.vertices ?? 4);
          if (element.result.status === "converged") resolve(sizes);
        });
        element.scene = endless;
        setTimeout(() => {
          for (let lambda = 50; lambda >= 1; lambda--) element.scene = { ...light, lambda };
        });
      }),
    [ENDLESS, PAPER_1D],
  );
  assert.deepEqual(seen, [4, 2], "one picture of the square, then one of the line");
  assert.ok(near((await grid.result()).objective, OPTIMUM_1D));
});

test("switching the selector gives the paper's counts of vertices", async (t) => {
  const { grid } = await openSolved(t);
  await grid.setting("selector").selectOption("second-order");
  const { history } = await grid.solved((scene) => scene.selector === "second-order");
  assert.deepEqual(
    history.slice(0, 7).map((row) => row.vertices),
    [4, 9, 25, 81, 289, 951, 1210],
  );
});

test("reset, step, the timeline and run to the end move through one run", async (t) => {
  const { grid } = await openSolved(t);
  const whole = await grid.result();
  await grid.button("Reset").click();
  await grid.pausedAt(-1);
  assert.equal(await grid.element.getAttribute("status"), "running");
  await grid.button("Step").click({ clickCount: 3 });
  assert.deepEqual((await grid.pausedAt(2)).history, whole.history.slice(0, 3));
  assert.equal((await grid.readout()).Vertices, "25");

  const timeline = grid.element.getByRole("slider", { name: "Timeline" });
  await timeline.fill("7");
  assert.deepEqual((await grid.pausedAt(7)).history, whole.history.slice(0, 8));
  await timeline.press("ArrowLeft");
  await grid.pausedAt(6);
  await grid.button("Run to the end").click();
  assert.deepEqual(await grid.solved(), whole);
});

test("play can be paused, and goes on at another speed", async (t) => {
  const { page, grid } = await openSolved(t);
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 3_600_000);
  await grid.button("Play").click();
  await grid.element.locator(".readout dd", { hasText: /^4$/ }).waitFor();
  await grid.button("Pause").click();
  await page.clock.runFor(5000);
  await page.clock.resume();
  await grid.pausedAt(0);
  await grid.element.getByLabel("Speed").selectOption("8");
  await grid.button("Play").click();
  assert.ok(near((await grid.solved()).objective, OPTIMUM_2D));
  await grid.button("Play").waitFor();
});

test("a long solve shows its progress and can be cancelled, keeping a valid bound", async (t) => {
  const { grid } = await openSolved(t);
  await grid.assign(ENDLESS);
  await grid.text(/Solving: iteration \d+/);
  await grid.button("Cancel").click();
  const result = await grid.until(({ result }) => result.status === "cancelled");
  assert.ok(result.lowerBound > 0 && result.lowerBound <= result.objective);
  assert.equal((await grid.readout()).Status, "Cancelled");
});

test("bad input names its field, stays in the box, and loses nothing", async (t) => {
  const { grid } = await openSolved(t);
  await grid.type("lambda", "2");
  await grid.solved((scene) => scene.lambda === 2);
  await grid.button("Undo").click();
  const before = await grid.solved((scene) => scene.lambda === 1);

  await grid.type("sigma", "-1");
  assert.match(await grid.trouble(), /kernel\.sigma/);
  assert.deepEqual(await grid.solved((scene) => scene.kernel.sigma > 0), before);
  assert.equal(await grid.setting("sigma").inputValue(), "-1");
  assert.equal(await grid.setting("sigma").getAttribute("aria-invalid"), "true");

  await grid.type("precision", "");
  await grid.text("Precision needs a number.");
  assert.equal(await grid.setting("sigma").inputValue(), "0.1333");

  await grid.button("Redo").click();
  await grid.solved((scene) => scene.lambda === 2);
  assert.ok(await grid.element.locator(".trouble").isHidden());
  assert.equal(await grid.setting("precision").inputValue(), "13");
});

test("a solver that dies is replaced, with the scene intact", async (t) => {
  const { page, grid } = await openSolved(t);
  await grid.type("lambda", "2");
  const before = await grid.solved((scene) => scene.lambda === 2);
  const [worker] = page.workers();
  await worker.evaluate(() => setTimeout(() => self.close()));
  await grid.button("Reset").click();
  await grid.pausedAt(-1);
  await grid.button("Run to the end").click();
  assert.deepEqual(await grid.solved(), before);
});
