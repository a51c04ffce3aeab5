// The page, the embed and the single file, in each place that docs/hosting.md names.

import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { root } from "../scripts/paths.js";
import { assertTeaches } from "./hosts/recipes.js";
import { dist, openPage, serveSite } from "./support/browser.js";
import { assertPaperOptimum } from "./support/expect.js";
import { scratchFolder } from "./support/scratch.js";

/** Where CORS is wanted and missing, the browser reports the fetch that the solver then does without. */
const withoutCors = { allow: [/blocked by CORS policy/, /ERR_FAILED.*spikegrid\.wasm/] };

/** The element plays the paper's example to its optimum, in a worker whose URL matches, and can load its parts. */
async function assertPlays(page, worker, frame = page) {
  const element = frame.locator("spike-grid[status=converged]");
  const result = await element.evaluate(({ result: { status, spikes, objective, lowerBound, gap } }) => {
    return { status, spikes, objective, lowerBound, gap };
  });
  assertPaperOptimum(result);
  assert.match(page.workers()[0].url(), worker);
  await assertTeaches(frame);
}

/** Opens a page with this body, on an origin of its own. */
async function openHost(t, body, options) {
  const { url } = await serveSite(t, { files: { "host.html": `<!doctype html><body>${body}` } });
  return openPage(t, `${url}host.html`, options);
}

test("the site works under a sub-path, with a wrong MIME type for .wasm", async (t) => {
  const { url } = await serveSite(t, { base: "/courses/2b/", types: { ".wasm": "text/plain" } });
  await assertPlays(await openPage(t, url), /\/courses\/2b\/worker\.js/);
});

test("the site works under the content security policy of the docs", async (t) => {
  const [, policy] = readFileSync(join(root, "docs/hosting.md"), "utf8").match(
    /^Content-Security-Policy: (.*)/m,
  );
  const { url } = await serveSite(t, { headers: { "content-security-policy": policy } });
  await assertPlays(await openPage(t, url), /worker\.js/);
});

test("the site works from file://", async (t) => {
  await assertPlays(await openPage(t, pathToFileURL(join(dist, "index.html")).href), /^blob:/);
});

test("the single file is at most 2 MB gzipped", () => {
  const { length } = gzipSync(readFileSync(join(dist, "spikegrid.html")));
  assert.ok(length <= 2e6, `it is ${length} bytes`);
});

test("the single file works alone, from file://", async (t) => {
  const file = join(scratchFolder(t), "lesson.html");
  copyFileSync(join(dist, "spikegrid.html"), file);
  await assertPlays(await openPage(t, pathToFileURL(file).href), /^blob:/);
});

for (const [name, options] of [["spikegrid.html"], ["index.html", withoutCors]]) {
  test(`${name} works in a frame with sandbox="allow-scripts"`, async (t) => {
    const { url } = await serveSite(t);
    const frame = `<iframe sandbox="allow-scripts" src="${url}${name}" width="1100" height="700"></iframe>`;
    const page = await openHost(t, frame, options);
    await assertPlays(page, /^blob:/, page.frameLocator("iframe"));
  });
}

const cors = { "access-control-allow-origin": "*" };
for (const [how, tag, headers] of [
  ["a script tag, without CORS", (src) => `<script src="${src}"></script>`],
  ["a module tag", (src) => `<script type="module" src="${src}"></script>`, cors],
  ["an import", (src) => `<script type="module">import "${src}";</script>`, cors],
]) {
  test(`embed.js works from another origin by ${how}`, async (t) => {
    const { url } = await serveSite(t, { base: "/lib/", headers });
    const page = await openHost(
      t,
      `${tag(`${url}embed.js`)}<spike-grid></spike-grid>`,
      headers ? {} : withoutCors,
    );
    await assertPlays(page, /^blob:/);
  });
}

for (const type of ["text/javascript", "module"]) {
  test(`embed.js pasted into a script of type ${type} says that it must be loaded`, async (t) => {
    const script = `<script type="${type}">${readFileSync(join(dist, "embed.js"), "utf8")}</script>`;
    const page = await openHost(t, `<meta charset="utf-8">${script}<spike-grid></spike-grid>`);
    await page.getByText(/pasted into the page.*<script src=/).waitFor();
  });
}
