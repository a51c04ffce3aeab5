// Browser tests against the real build, in SPIKEGRID_DIST or dist/:
//
//   test("the page loads", async (t) => {
//     const { url } = await serveSite(t);
//     const page = await openPage(t, url, { viewport: { width: 390, height: 800 } });
//   });
//
// One Chromium serves a whole test file. Servers and pages close with their test.

import assert from "node:assert/strict";
import { after } from "node:test";
import { launchChromium } from "../../scripts/chromium.js";
import { dist } from "../../scripts/paths.js";
import { serve } from "../../scripts/server.js";

export { dist };

let browser;
after(async () => (await browser)?.close());

/** The contexts that each test has opened. */
const contexts = new WeakMap();

/** Serves the build; scripts/server.js has the options. Each call is another origin. */
export async function serveSite(t, options) {
  const site = await serve(dist, options);
  t.after(async () => {
    // A page that outlived its server would report a download that it had yet to begin.
    await Promise.all(contexts.get(t)?.map((context) => context.close()) ?? []);
    site.close();
  });
  return site;
}

/**
 * Opens a page in a fresh context, at `url` if there is one. The test fails on an uncaught
 * exception, a request to another host, or a console error that no pattern in `allow` matches.
 * Other options go to Playwright's newContext.
 */
export async function openPage(t, url, { allow = [], ...options } = {}) {
  browser ??= launchChromium();
  const context = await (await browser).newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(Number(process.env.SPIKEGRID_PATIENCE ?? 30_000));
  const faults = [];
  const report = (text) => allow.some((pattern) => pattern.test(text)) || faults.push(text);
  context.on("weberror", (event) => report(`uncaught: ${event.error().stack}`));
  context.on("console", (message) => {
    const { url: source } = message.location();
    if (message.type() === "error" && !source.endsWith("/favicon.ico")) report(`${message.text()} ${source}`);
  });
  context.on("request", (request) => {
    const { protocol, hostname } = new URL(request.url());
    if (/^(http|ws)/.test(protocol) && !["127.0.0.1", "localhost"].includes(hostname)) {
      faults.push(`request to another host: ${request.url()}`);
    }
  });
  contexts.set(t, [...(contexts.get(t) ?? []), context]);
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  const page = await context.newPage();
  if (url) await page.goto(url);
  return page;
}
