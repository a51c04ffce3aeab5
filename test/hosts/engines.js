// The main flow in WebKitGTK and Firefox: make test-engines
// With SHOTS=DIR it leaves a screenshot of each step there.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { dist } from "../../scripts/paths.js";
import { serve } from "../../scripts/server.js";
import { assertNear, assertPaperOptimum } from "../support/expect.js";
import { openFirefox, openWebKit } from "./drivers.js";

/** Gives the page `grid`, `named(pattern)` for the first control on show of that name, and `faults`. */
function prepare() {
  window.grid = document.querySelector("spike-grid");
  window.faults = [];
  addEventListener("error", ({ message }) => faults.push(message));
  addEventListener("unhandledrejection", ({ reason }) => faults.push(String(reason)));
  grid.addEventListener("error", ({ detail }) => faults.push(detail.message));
  window.named = (pattern) =>
    [...grid.shadowRoot.querySelectorAll("button, [aria-label]")].find(
      (node) =>
        new RegExp(pattern).test(node.getAttribute("aria-label") ?? node.textContent.trim()) &&
        node.checkVisibility(),
    );
}

function centreOf(pattern) {
  const box = named(pattern)?.getBoundingClientRect();
  return box && [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)];
}

const converged = () => grid.result?.status === "converged" && grid.result;

for (const [engine, open] of Object.entries({ WebKitGTK: openWebKit, Firefox: openFirefox })) {
  test(engine, async (t) => {
    const browser = await open(t);
    t.diagnostic(`${engine} ${browser.version}`);
    const site = await serve(dist);
    t.after(site.close);

    /** Waits for a function in the page to return something. */
    async function until(find, argument) {
      for (let tries = 0; tries < 300; tries++, await sleep(100)) {
        const found = await browser.evaluate(find, argument);
        if (found) return found;
      }
      assert.fail(`never true: ${find}; ${await browser.evaluate(() => faults.join())}`);
    }
    const visit = (url) => browser.goto(url).then(() => browser.evaluate(prepare));
    const press = async (name) => browser.stroke([await until(centreOf, name)]);
    const step = (name, task) =>
      t.test(name, async () => {
        await task();
        assert.deepEqual(await browser.evaluate(() => faults), []);
        if (!process.env.SHOTS) return;
        await sleep(500);
        writeFileSync(join(process.env.SHOTS, `${engine} ${name}.png`), await browser.screenshot());
      });

    await step("plays the paper's example", async () => {
      await visit(site.url);
      assertPaperOptimum(await until(converged));
    });

    await step("follows a drag", async () => {
      const [x, y] = await until(centreOf, "^Spike 1\\b");
      await browser.stroke([0, 10, 20, 30, 40].map((dx) => [x - dx, y]));
      const moved = await until(
        () => grid.scene.spikes[0].position[0] < 0.3 && grid.scene.spikes[0].position[0],
      );
      assertNear((await until(converged)).spikes[0].position[0], moved, 0.01, "the source found");
    });

    await step("resets and steps", async () => {
      await press("^(Reset|Back to the start)");
      await until(() => grid.result.history.length === 0);
      await press("^Step");
      await until(() => grid.result.history.length === 1);
    });

    await step("opens its own link", async () => {
      await until(() => location.hash.length > 1);
      const [address, spikes] = await browser.evaluate(() => [location.href, grid.scene.spikes]);
      await browser.goto("about:blank");
      await visit(address);
      await until(() => grid.result);
      assert.deepEqual(await browser.evaluate(() => grid.scene.spikes), spikes);
    });

    await step("locates the line in a pasted table", async () => {
      const rows = Array.from(
        { length: 80 },
        (_, x) => `${x},${100 * Math.exp(-((x - 30.4) ** 2) / 18) + Math.sin(x * x)}`,
      );
      await browser.evaluate((text) => {
        const paste = new ClipboardEvent("paste", { bubbles: true });
        // Firefox gives an event that a script makes no clipboard.
        Object.defineProperty(paste, "clipboardData", { value: { getData: () => text, files: [] } });
        document.body.dispatchEvent(paste);
      }, rows.join("\n"));
      await until(() =>
        [...grid.shadowRoot.querySelectorAll("td")].some((cell) => /^30\.[34]/.test(cell.textContent.trim())),
      );
    });

    await step("typesets a lesson", async () => {
      await visit(`${site.url}?theme=dark#tab=lesson&step=4`);
      await until(() => grid.result && grid.shadowRoot.querySelector("math")?.getBoundingClientRect().width);
    });

    await step("runs the single file from disk", async () => {
      await visit(`${pathToFileURL(join(dist, "spikegrid.html"))}#preset=paper-1d`);
      assertNear((await until(converged)).objective, 16.980479353875, 1e-9, "the objective");
    });
  });
}
