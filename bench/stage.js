// A server and a browser for the benchmarks.

import { blankFiles } from "../scripts/blank.js";
import { launchChromium } from "../scripts/chromium.js";
import { serve } from "../scripts/server.js";

/** @typedef {Awaited<ReturnType<typeof openStage>>} Stage */

/** @param {string} dist @param {Record<string, string>} [headers] */
export async function openStage(dist, headers) {
  const site = await serve(dist, { files: blankFiles, headers });
  const browser = await launchChromium();
  return {
    dist,
    version: browser.version(),
    /**
     * Runs a task on a new page: "index.html", or "blank.html", which has only window.createSolver.
     * @template T
     * @param {string} name
     * @param {(page: import("playwright-core").Page) => Promise<T>} task
     */
    async on(name, task) {
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      await page.goto(site.url + name);
      return task(page).finally(() => page.close());
    },
    async close() {
      await browser.close();
      site.close();
    },
  };
}
