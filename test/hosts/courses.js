// The recipes for MkDocs, Sphinx, Quarto and Jupyter, in those programs: make test-courses

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { serve } from "../../scripts/server.js";
import { dist, openPage } from "../support/browser.js";
import { createProject, startServer } from "./project.js";
import { firstHandle, movedRight, recipe, solvedIn, typeLambda } from "./recipes.js";

/** Builds a site that has Spikegrid in the folder `assets`, and opens one of its pages. */
async function openSite(t, { files, assets, command: [program, ...args], path }) {
  const project = createProject(t, files);
  cpSync(dist, join(project, assets, "spikegrid"), { recursive: true });
  execFileSync(program, args, { cwd: project, stdio: "pipe" });
  const site = await serve(join(project, "site"), { base: "/course/" });
  t.after(site.close);
  return openPage(t, site.url + path, { viewport: { width: 1600, height: 1000 }, reducedMotion: "reduce" });
}

/** These themes turn the page at a key: Material at ".", Sphinx at an arrow, and a deck at both. */
async function assertKeysStay(page) {
  const address = page.url();
  const grid = await solvedIn(page);
  await typeLambda(page, grid);
  await firstHandle(grid).press("ArrowRight");
  await movedRight(page, grid, 1e-4);
  assert.equal(page.url(), address);
  await page.close();
}

// Without these settings the themes load from other hosts.
for (const theme of ["name: mkdocs, highlightjs: false", "name: material, font: false"]) {
  test(`MkDocs, with the theme { ${theme} }`, async (t) => {
    const [settings, tag] = recipe("MkDocs");
    const files = {
      "mkdocs.yml": `site_name: Course\ntheme: { ${theme} }\n${settings}`,
      "docs/index.md": "# Start",
      "docs/one.md": `# One\n\n${tag}`,
      "docs/two.md": "# Two",
    };
    await assertKeysStay(
      await openSite(t, { files, assets: "docs", command: ["mkdocs", "build"], path: "one/index.html" }),
    );
  });
}

test("Sphinx", async (t) => {
  const [settings, tag] = recipe("Sphinx");
  const files = {
    "conf.py": `${settings}\nhtml_theme_options = {"navigation_with_keys": True}`,
    "index.rst": `Start\n=====\n\n${tag}\n.. toctree::\n\n   next\n`,
    "next.rst": "Next\n====\n",
  };
  await assertKeysStay(
    await openSite(t, { files, assets: "_static", command: ["sphinx-build", ".", "site"], path: "" }),
  );
});

for (const format of ["html", "revealjs"]) {
  test(`Quarto, with the format ${format}`, async (t) => {
    const files = {
      // MathJax would load from another host.
      "_quarto.yml": "project: { output-dir: site }\nhtml-math-method: plain",
      "index.qmd": recipe("Quarto")[0].replace("  html:", `  ${format}:`),
    };
    await assertKeysStay(await openSite(t, { files, assets: ".", command: ["quarto", "render"], path: "" }));
  });
}

test("Jupyter Notebook", async (t) => {
  const cell = {
    cell_type: "code",
    source: recipe("Jupyter")[0],
    metadata: {},
    outputs: [],
    execution_count: null,
  };
  const notebook = { nbformat: 4, nbformat_minor: 4, metadata: {}, cells: [cell] };
  const cwd = createProject(t, { "course.ipynb": JSON.stringify(notebook) });
  cpSync(join(dist, "spikegrid.html"), join(cwd, "spikegrid.html"));
  const flags = ["--no-browser", "--ip=127.0.0.1", "--allow-root"];
  const address = new URL(
    await startServer(t, "jupyter-notebook", flags, { cwd, env: { ...process.env, HOME: cwd } }),
  );
  address.pathname = "/notebooks/course.ipynb";

  const jupytersOwn = [/\/nbextensions\//, /\/static\/notebook\//];
  const page = await openPage(t, address.href, { allow: jupytersOwn, reducedMotion: "reduce" });
  await page.waitForFunction(() => window.Jupyter?.notebook?.kernel?.is_connected());
  await page.evaluate(() => Jupyter.notebook.execute_all_cells());
  await solvedIn(page.frameLocator(".output iframe"));
  await page.close();
});
