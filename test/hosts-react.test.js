// The element on a server, under React, and to TypeScript.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as esbuild from "esbuild";
import { root } from "../scripts/paths.js";
import { serve } from "../scripts/server.js";
import { createProject, runNode } from "./hosts/project.js";
import { openPage } from "./support/browser.js";
import { assertNear } from "./support/expect.js";

const react = ["react", "react-dom", "@types/react"];

test("a server can import the element and render its tag", (t) => {
  const main = `import "spikegrid/element";
    import "spikegrid/dist/embed.js";
    import { createElement } from "react";
    import { renderToString } from "react-dom/server";
    console.log(renderToString(createElement("spike-grid", { preset: "paper-1d" })));`;
  const html = runNode(createProject(t, { "main.js": main }, react), "main.js");
  assert.equal(html, '<spike-grid preset="paper-1d"></spike-grid>\n');
});

for (const when of ["before", "after"]) {
  test(`a scene that React sets ${when} the element is defined is solved, and so is the next`, async (t) => {
    const main = `import { flushSync } from "react-dom";
      import { createRoot } from "react-dom/client";
      const root = createRoot(document.querySelector("main"));
      window.show = (x) => {
        const scene = { samples: [20], kernel: { sigma: 0.1 }, spikes: [{ position: [x], weight: 5 }] };
        flushSync(() => root.render(<spike-grid scene={scene} />));
      };
      ${when === "before" ? 'show(0.4); await import("spikegrid/element");' : 'await import("spikegrid/element"); show(0.4);'}`;
    const project = createProject(t, { "main.jsx": main }, react);
    const options = { bundle: true, splitting: true, format: "esm", jsx: "automatic", outdir: "dist" };
    await esbuild.build({ absWorkingDir: project, entryPoints: ["main.jsx"], ...options });
    const html = '<!doctype html><main></main><script type="module" src="main.js"></script>';
    const site = await serve(join(project, "dist"), { files: { "index.html": html } });
    t.after(site.close);

    const page = await openPage(t, site.url);
    const found = () =>
      page.locator("spike-grid[status=converged]").evaluate((grid) => grid.result.spikes[0].position);
    const first = await found();
    assert.equal(first.length, 1, "the scene is React's");
    assertNear(first[0], 0.4, 1e-3, "its source");
    await page.evaluate(() => show(0.6));
    assertNear((await found())[0], 0.6, 1e-3, "the next one's source");
  });
}

/** What tsc has against a project's files. Each `@ts-expect-error` that meets no error is one. */
function complaints(t, files, packages, ...options) {
  const tsc = [join(root, "node_modules/typescript/bin/tsc"), "--strict", "--noEmit", ...options];
  const cwd = createProject(t, files, packages);
  return spawnSync(process.execPath, [...tsc, ...Object.keys(files)], { cwd, encoding: "utf8" }).stdout;
}

for (const module of ["nodenext", "preserve"]) {
  test(`the types accept what the code accepts, with --module ${module}`, (t) => {
    const files = { "main.ts": readFileSync(join(root, "test/hosts/consumer.ts"), "utf8") };
    assert.equal(complaints(t, files, [], "--module", module), "");
  });
}

test("the types know the element in JSX", (t) => {
  const main = `import "spikegrid/element";
    export const good = <spike-grid scene={{ samples: [20], kernel: { sigma: 0.1 } }} hide="header" className="wide" />;
    // @ts-expect-error
    export const bad = <spike-grid start="later" />;`;
  assert.equal(complaints(t, { "main.tsx": main }, react, "--module", "preserve", "--jsx", "react-jsx"), "");
});
