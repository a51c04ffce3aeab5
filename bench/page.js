// The real page under a drag: how many frames show a fresh answer, how old it is, and how long the main thread is held.

import { quantile } from "./measure.js";
import { figure, table } from "./table.js";

/** @import { Page } from "playwright-core" */
/** @import { Result, Scene } from "../web/solver/types.js" */

/**
 * In the page: fires "answer" at each converged frame from a worker. The element's own
 * status will not do, as it says "running" whenever the next position is being solved.
 */
function watchWorkers() {
  window.Worker = class extends Worker {
    /** @param {ConstructorParameters<typeof Worker>} args */
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data: { value } }) => {
        if (value?.frame?.status !== "converged") return;
        window.dispatchEvent(new CustomEvent("answer", { detail: value }));
      });
    }
  };
}

/** In the page: keeps the longest task from the first message of a worker on, which is before any picture. */
function watchTasks() {
  let since = Number.POSITIVE_INFINITY;
  window.longestTask = 0;
  window.Worker = class extends Worker {
    /** @param {ConstructorParameters<typeof Worker>} args */
    constructor(...args) {
      super(...args);
      this.addEventListener("message", () => {
        since = Math.min(since, performance.now());
      });
    }
  };
  new PerformanceObserver((list) => {
    for (const { startTime, duration } of list.getEntries()) {
      if (startTime + duration >= since) window.longestTask = Math.max(window.longestTask, duration);
    }
  }).observe({ type: "longtask" });
}

/**
 * In the page: moves the pressed pointer round a circle, once per frame. A frame counts if a canvas
 * has been painted for it after the element changed to a converged result that no frame has shown.
 * @param {Element} handle
 * @param {{x: number, y: number, seconds: number}} press
 * @returns {Promise<{share: number, lags: number[]}>} The share of a 60 Hz display's frames that
 *   count, and for each of them the time since the frame in which the pointer was at that place.
 */
async function circle(handle, { x, y, seconds }) {
  const grid = /** @type {Element & {scene: Scene, result: Result}} */ (document.querySelector("spike-grid"));
  /** @param {Scene} scene */
  const placeOf = ({ spikes, axes, measurements }) =>
    JSON.stringify([
      spikes?.[0]?.position,
      spikes?.[0]?.weight,
      axes?.[0]?.positions,
      ...(measurements ?? []),
    ]);
  /** When the pointer was last at each place. @type {Map<string, number>} */
  const asked = new Map();
  /** The place of each converged result, by its objective. @type {Map<number, string>} */
  const answered = new Map();
  /** For each frame that counts, how long before it its place was asked for. @type {number[]} */
  const lags = [];
  /** When the newest result was asked for, until it is painted; and after that until it is shown. */
  let [fresh, painted] = [Number.NaN, Number.NaN];
  window.addEventListener("answer", (event) => {
    const { setup, frame } = /** @type {CustomEvent} */ (event).detail;
    if (setup) answered.set(frame.objective, placeOf(setup.scene));
  });
  grid.addEventListener("change", () => {
    fresh = asked.get(answered.get(grid.result.objective) ?? "") ?? Number.NaN;
  });
  const canvas = CanvasRenderingContext2D.prototype;
  canvas.stroke = new Proxy(canvas.stroke, {
    apply(stroke, context, args) {
      if (fresh >= 0) [fresh, painted] = [Number.NaN, fresh];
      return Reflect.apply(stroke, context, args);
    },
  });
  // A change of size is observed after all the frame's callbacks, and before its pixels are made.
  const probe = document.body.appendChild(document.createElement("div"));
  probe.style.cssText = "position: fixed; contain: strict; height: 1px; visibility: hidden";
  new ResizeObserver(() => {
    if (painted >= 0) lags.push(Number(document.timeline.currentTime) - painted);
    painted = Number.NaN;
  }).observe(probe);

  const nextFrame = () => new Promise(requestAnimationFrame);
  const start = await nextFrame();
  for (let now = start; now - start < 1000 * seconds; now = await nextFrame()) {
    const angle = (now - start) / 300;
    const at = { clientX: x + 40 * Math.sin(angle), clientY: y + 40 * (1 - Math.cos(angle)) };
    const pointer = { pointerId: 1, pointerType: "mouse", isPrimary: true, buttons: 1 };
    handle.dispatchEvent(
      new PointerEvent("pointermove", { ...at, ...pointer, bubbles: true, composed: true }),
    );
    asked.set(placeOf(grid.scene), now);
    probe.style.width = probe.style.width === "1px" ? "2px" : "1px";
  }
  return { share: lags.length / (60 * seconds), lags };
}

/** @param {Page} page @param {number} seconds @returns Null with nothing to drag. */
async function drag(page, seconds) {
  const handle = page.getByLabel(/^(Spike|Point) 1\b/).first();
  const box = (await handle.count()) > 0 && (await handle.boundingBox());
  if (!box) return null;
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const frames = await handle.evaluate(circle, { x, y, seconds });
  await page.mouse.up();
  return frames;
}

/** Opens a preset, drags in it, and waits for the last solve. @param {Page} page @param {string} id */
async function visit(page, id) {
  await page.addInitScript(watchWorkers);
  await page.addInitScript(watchTasks);
  await page.goto(new URL("index.html", page.url()).href);
  const element = page.locator("spike-grid[status]");
  await element.waitFor();
  await element.evaluate((element, id) => element.setAttribute("preset", id), id);
  // Time for the preset to play its first iterations, as it would for a visitor.
  await page.waitForTimeout(1500);
  const frames = await drag(page, id === "paper-2d" ? 10 : 2);
  await page.locator("spike-grid:not([status=running])").waitFor({ timeout: 120_000 });
  await page.waitForTimeout(500);
  return { frames, longest: await page.evaluate(() => window.longestTask) };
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
  );
  for (const { id } of presets.filter(({ id }) => wanted(`page ${id}`))) {
    const { frames, longest } = await stage.on("blank.html", (page) => visit(page, id));
    // The browser reports only tasks of 50 ms or more.
    row(
      `page ${id}`,
      frames ? figure(100 * frames.share) : "no handle",
      frames?.lags.length ? figure(quantile(frames.lags)) : "",
      longest ? figure(longest) : "under 50",
    );
  }
}
