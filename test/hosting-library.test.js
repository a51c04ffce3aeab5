// How solver.js loads its WebAssembly and finds a thread, wherever it is served from.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { imageScene, readCase } from "../scripts/cases.js";
import { dist, openPage, serveSite } from "./support/browser.js";
import { assertPaperOptimum } from "./support/expect.js";
import { openBlank } from "./support/library.js";

const read = (name, encoding) => readFileSync(join(dist, name), encoding);
const policy = (text) => ({ headers: { "content-security-policy": text } });
const failure = () =>
  createSolver().then(
    () => "started",
    (error) => error.message,
  );

async function assertSolvesIn(thread, page, options) {
  const found = await page.evaluate(
    async ({ scene, options }) => {
      const solver = await createSolver(options);
      await solver.configure(scene);
      return { thread: solver.thread, result: await solver.solve() };
    },
    { scene: readCase("paper-2d"), options },
  );
  assert.equal(found.thread, thread);
  assertPaperOptimum(found.result);
}

/** A file as another build would have it. */
function stale(name) {
  const [, version] = read("worker.js", "utf8").match(/"([0-9a-f]{12})"/);
  const text = read(name, "latin1");
  assert.ok(text.includes(version));
  return Buffer.from(text.replaceAll(version, "0".repeat(12)), "latin1");
}

test("the WebAssembly is at most 1.3 MB gzipped", () => {
  const { length } = gzipSync(read("spikegrid.wasm"));
  assert.ok(length <= 1.3e6, `it is ${length} bytes`);
});

test("solvers share one download, and each hears of its progress", async (t) => {
  const page = await openBlank(t);
  const downloads = [];
  page.on("request", (request) => request.url().includes(".wasm") && downloads.push(request));
  const reports = await page.evaluate(async () => {
    const reports = [[], []];
    await Promise.all(reports.map((list) => createSolver({ onLoad: (...report) => list.push(report) })));
    return reports;
  });
  assert.equal(downloads.length, 1);
  const { length } = read("spikegrid.wasm");
  for (const list of reports) {
    assert.ok(list[0][0] < length);
    assert.deepEqual(list.at(-1), [length, length]);
  }
});

test("from another origin, the worker comes from a Blob", async (t) => {
  const library = await serveSite(t, { headers: { "access-control-allow-origin": "*" } });
  const script = `import { createSolver } from "${library.url}solver.js"; window.createSolver = createSolver;`;
  await assertSolvesIn("blob-worker", await openBlank(t, { site: { files: { "blank.js": script } } }));
});

test("`assets` names the folder of a library that has been moved", async (t) => {
  const { url } = await serveSite(t, { base: "/moved/" });
  const site = { files: { "spikegrid.wasm": null, "worker.js": null, "spikegrid.wasm.js": null } };
  const page = await openBlank(t, { site, allow: [/CORS|ERR_FAILED/] });
  await assertSolvesIn("blob-worker", page, { assets: url.slice(0, -1) });
});

test("a worker.js from another build is passed over", async (t) => {
  await assertSolvesIn(
    "blob-worker",
    await openBlank(t, { site: { files: { "worker.js": stale("worker.js") } } }),
  );
});

test("a spikegrid.wasm from another build is refused", async (t) => {
  const page = await openBlank(t, { site: { files: { "spikegrid.wasm": stale("spikegrid.wasm") } } });
  assert.match(await page.evaluate(failure), /spikegrid\.wasm is from another build/);
});

test("a missing spikegrid.wasm is named, and the next try may succeed", async (t) => {
  const files = { "spikegrid.wasm": null };
  const { url } = await serveSite(t, { files });
  const page = await openPage(t, `${url}LICENSES.txt`, { allow: [/404/] });
  await page.evaluate(async () => Object.assign(window, await import("./solver.js")) && null);
  assert.match(await page.evaluate(failure), /spikegrid\.wasm answered with status 404/);
  delete files["spikegrid.wasm"];
  await assertSolvesIn("worker", page);
});

test("a policy that forbids WebAssembly is named", async (t) => {
  const page = await openBlank(t, { site: policy("script-src 'self'"), allow: [/Content Security/] });
  assert.match(await page.evaluate(failure), /could not be loaded.*Content Security/is);
});

test("with workers forbidden it solves and cancels on the main thread, and leaves no globals", async (t) => {
  const page = await openBlank(t, { site: policy("worker-src 'none'"), allow: [/Content Security/] });
  await assertSolvesIn("main-thread", page);
  const found = await page.evaluate(
    async (scene) => {
      const { frame } = await (await createSolver()).update(scene, { signal: AbortSignal.timeout(1) });
      return {
        status: frame.status,
        globals: ["Go", "fs", "process", "path"].filter((name) => name in window),
      };
    },
    imageScene(128, 160, 14),
  );
  assert.deepEqual(found, { status: "cancelled", globals: [] });
});
