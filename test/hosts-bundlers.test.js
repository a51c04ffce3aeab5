// The packed package under real bundlers, none of them configured for it.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import { readCase } from "../scripts/cases.js";
import { serve } from "../scripts/server.js";
import { createProject, hosts, runNode, startServer } from "./hosts/project.js";
import { assertTeaches } from "./hosts/recipes.js";
import { openPage } from "./support/browser.js";
import { assertPaperOptimum } from "./support/expect.js";

const pageWith = (script) => `<!doctype html><spike-grid start="end"></spike-grid>${script}`;
const files = {
  "index.html": pageWith('<script type="module" src="./main.js"></script>'),
  "main.js": `import "spikegrid/element";
    import { createSolver } from "spikegrid";
    window.createSolver = createSolver;`,
};

/** The element and the library solve, in a worker; the second program and a part of the page load. */
async function assertWorks(t, url) {
  const page = await openPage(t, url);
  assertPaperOptimum(await page.locator("spike-grid[status=converged]").evaluate((grid) => grid.result));
  const { result, samples, thread } = await page.evaluate(async (scene) => {
    const solver = await createSolver();
    await solver.configure(scene);
    const result = await solver.solve();
    await solver.open("1,0\n2,1\n3,4\n4,1\n5,0\n6,0\n7,0\n8,0\n9,0\n");
    return { result, samples: (await solver.plan({ sigma: 1 })).scene.samples, thread: solver.thread };
  }, readCase("paper-2d"));
  assertPaperOptimum(result);
  assert.deepEqual(samples, [9]);
  assert.match(thread, /worker/);
  await assertTeaches(page);
  await page.close();
}

async function assertBuildWorks(t, folder, options) {
  const site = await serve(folder, options);
  t.after(site.close);
  await assertWorks(t, site.url);
}

for (const major of [6, 7, 8]) {
  const vite = join(hosts, `vite${major}/bin/vite.js`);

  test(`Vite ${major}, in development`, async (t) => {
    const cwd = createProject(t, files);
    await assertWorks(t, await startServer(t, process.execPath, [vite, "--host", "127.0.0.1"], { cwd }));
  });

  test(`Vite ${major}, built for a sub-path`, async (t) => {
    const project = createProject(t, files);
    runNode(project, vite, "build", "--base=/course/");
    await assertBuildWorks(t, join(project, "dist"), { base: "/course/" });
  });
}

const built = { files: { "index.html": pageWith('<script src="main.js"></script>') } };

test("webpack 5", async (t) => {
  const project = createProject(t, files);
  const webpack = promisify(createRequire(join(hosts, "."))("webpack"));
  const output = { path: join(project, "dist") };
  const stats = await webpack({ mode: "production", context: project, entry: "./main.js", output });
  const { errors, warnings } = stats.toJson("errors-warnings");
  assert.deepEqual(
    [...errors, ...warnings.filter(({ message }) => !/size limit|performance/.test(message))],
    [],
  );
  await assertBuildWorks(t, output.path, built);
});

for (const format of ["iife", "esm"]) {
  test(`esbuild, which copies no files, to ${format}`, async (t) => {
    const project = createProject(t, files);
    const options = { entryPoints: ["main.js"], bundle: true, outdir: "dist", format, logLevel: "error" };
    await esbuild.build({ absWorkingDir: project, ...options });
    const page = format === "esm" ? { files: { "index.html": files["index.html"] } } : built;
    await assertBuildWorks(t, join(project, "dist"), page);
  });
}
