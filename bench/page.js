// The real page under a drag: how many frames show a fresh answer, and how long the main thread is held.

import { figure, table } from "./table.js";

/** @import { Page } from "playwright-core" */

/**
 * In the page: fires "answer" at each converged frame from a worker. The element's own
 * status will not do, as it says "running" whenever the next position is being solved.
 */
function watchWorkers() {
  window.Worker = class extends Worker {
    /** @param {ConstructorParameters<typeof Worker>} args */
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data }) => {
        if (data.value?.frame?.status === "converged") window.dispatchEvent(new Event("answer"));
      });
    }
  };
}

/**
 * In the page: moves the pressed pointer round a circle, once per frame. A frame counts
 * if a canvas is painted in it after a converged result that no earlier frame has shown.
 * @param {Element} handle
 * @param {{x: number, y: number, seconds: number}} press
 * @returns {Promise<number>} The share of a 60 Hz display's frames that count.
 */
async function circle(handle, { x, y, seconds }) {
  const shown = new Set();
  let fresh = false;
  window.addEventListener("answer", () => {
    fresh = true;
  });
  const canvas = CanvasRenderingContext2D.prototype;
  canvas.stroke = new Proxy(canvas.stroke, {
    apply(stroke, context, args) {
      if (fresh) shown.add(document.timeline.currentTime);
      fresh = false;
      return Reflect.apply(stroke, context, args);
    },
  });

  const nextFrame = () => new Promise(requestAnimationFrame);
  const start = await nextFrame();
  for (let now = start; now - start < 1000 * seconds; now = await nextFrame()) {
    const angle = (now - start) / 300;
    const at = { clientX: x + 40 * Math.sin(angle), clientY: y + 40 * (1 - Math.cos(angle)) };
    const pointer = { pointerId: 1, pointerType: "mouse", isPrimary: true, buttons: 1 };
    handle.dispatchEvent(
      new PointerEvent("pointermove", { ...at, ...pointer, bubbles: true, composed: true }),
    );
  }
  return shown.size / (60 * seconds);
}

/** @param {Page} page @param {number} seconds @returns {Promise<number | null>} null with nothing to drag. */
async function drag(page, seconds) {
  const handle = page.getByLabel(/^(Spike|Point) 1\b/).first();
  const box = (await handle.count()) > 0 && (await handle.boundingBox());
  if (!box) return null;
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const share = await handle.evaluate(circle, { x, y, seconds });
  await page.mouse.up();
  return share;
}

/** Opens a preset, drags in it, and waits for the last solve. @param {Page} page @param {string} id */
async function visit(page, id) {
  await page.addInitScript(watchWorkers);
  await page.reload();
  const element = page.locator("spike-grid[status]");
  await element.waitFor();
  const longTasks = await element.evaluateHandle((element, id) => {
    const times = [0];
    const observer = new PerformanceObserver((list) =>
      times.push(...list.getEntries().map((e) => e.duration)),
    );
    observer.observe({ type: "longtask" });
    element.setAttribute("preset", id);
    return times;
  }, id);
  // Time for the preset to play its first iterations, as it would for a visitor.
  await page.waitForTimeout(1500);
  const share = await drag(page, id === "paper-2d" ? 10 : 2);
  await page.locator("spike-grid:not([status=running])").waitFor({ timeout: 120_000 });
  await page.waitForTimeout(500);
  return { share, longest: Math.max(...(await longTasks.jsonValue())) };
}

/** @type {import("./run.js").Section} */
export async function benchPage(stage, wanted) {
  const { presets } = await stage.on("blank.html", (page) =>
    page.evaluate(async () => (await window.createSolver()).catalog()),
  );
  const row = table("dragging on the page", "% of frames with a fresh answer", "longest task, ms");
  for (const { id } of presets.filter(({ id }) => wanted(`page ${id}`))) {
    const { share, longest } = await stage.on("index.html", (page) => visit(page, id));
    // The browser reports only tasks of 50 ms or more.
    row(
      `page ${id}`,
      share === null ? "no handle" : figure(100 * share),
      longest ? figure(longest) : "under 50",
    );
  }
}
