// Writes the static site: node scripts/build.js [--out DIR] [--names] [--solver]
//   --names   keeps function names in the WebAssembly, for profiles
//   --solver  builds the library alone, without the page

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import * as esbuild from "esbuild";
import { compile, goRuntime, linkedModules } from "./go.js";
import { dist, root } from "./paths.js";

const { values: flags } = parseArgs({
  options: { out: { type: "string" }, names: { type: "boolean" }, solver: { type: "boolean" } },
});
const out = resolve(flags.out ?? dist);

/** The modules named build:…, which web/assets.d.ts describes. @type {Record<string, string>} */
const generated = {};

/** The folders of the npm packages that ended up in a bundle, by name. @type {Map<string, string>} */
const bundledPackages = new Map();

/** @type {esbuild.Plugin} */
const plugin = {
  name: "spikegrid",
  setup(build) {
    build.onResolve({ filter: /^build:/ }, ({ path }) => ({ path, namespace: "generated" }));
    build.onLoad({ filter: /./, namespace: "generated" }, ({ path }) => ({ contents: generated[path] }));
    build.onLoad({ filter: /\.css$/ }, async ({ path }) => ({
      contents: await bundle(path, { plugins: [] }),
      loader: "text",
    }));
  },
};

/**
 * Bundles a script or a style sheet. Scripts are classic ones unless told
 * otherwise, since modules load neither from file:// nor without CORS.
 * @param {string} entry
 * @param {esbuild.BuildOptions} [options]
 */
async function bundle(entry, options) {
  const { outputFiles, metafile } = await esbuild.build({
    entryPoints: [resolve(root, entry)],
    bundle: true,
    minify: true,
    format: "iife",
    target: ["chrome111", "firefox115", "safari16.4"],
    loader: { ".svg": "dataurl", ".png": "dataurl", ".woff2": "dataurl" },
    plugins: [plugin],
    logLevel: "warning",
    ...options,
    absWorkingDir: root,
    metafile: true,
    write: false,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const [folder, name] = input.match(/.*node_modules\/((?:@[^/]+\/)?[^/]+)/) ?? [];
    if (folder) bundledPackages.set(name, resolve(root, folder));
  }
  return outputFiles[0].text;
}

/** @param {string} name @param {string} text */
function write(name, text) {
  writeFileSync(join(out, name), text);
  return text;
}

/**
 * Writes one WebAssembly program, and the script that carries it where fetch cannot.
 * @param {string} name @param {string} tags @param {string} version
 */
function buildProgram(name, tags, version) {
  const { bytes, gzipped, digest } = compile({ version, tags, names: flags.names });
  writeFileSync(join(out, `${name}.wasm`), bytes);
  const packed = gzipped.toString("base64");
  write(`${name}.wasm.js`, `globalThis[Symbol.for("spikegrid ${digest}")]="${packed}";\n`);
  return { digest, size: bytes.length };
}

async function buildSolver() {
  const { runtime, version } = goRuntime();
  const programs = {
    lean: buildProgram("spikegrid", "", version),
    full: buildProgram("spikegrid-full", "files", version),
  };
  generated["build:info"] = `export const version = "${version}", programs = ${JSON.stringify(programs)};`;
  generated["build:go"] = `export default (globalThis) => {
    ${runtime.replace('"use strict";', "")}
    const { fs } = globalThis;
    return new globalThis.Go();
  };`;
  const worker = write("worker.js", await bundle("web/solver/worker.js"));
  generated["build:worker"] = `export default ${JSON.stringify(worker)};`;
  write("solver.js", await bundle("web/solver/module.js", { format: "esm" }));
}

/** Turns the JSDoc types into declarations, and names the library's one function beside them. */
function buildTypes() {
  const modules = ["types", "data-types"];
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const options = ["--ignoreConfig", "--allowJs", "--declaration", "--emitDeclarationOnly", "--noCheck"];
  const sources = modules.map((name) => `web/solver/${name}.js`);
  execFileSync(process.execPath, [tsc, ...options, "--outDir", out, ...sources], {
    cwd: root,
    stdio: "inherit",
  });
  const lines = [
    'import type { Solver, SolverOptions } from "./types.js";',
    ...modules.map((name) => `export type * from "./${name}.js";`),
    "/** Loads the WebAssembly, and starts a solver in a worker of its own. */",
    "export function createSolver(options?: SolverOptions): Promise<Solver>;",
  ];
  write("solver.d.ts", `${lines.join("\n")}\n`);
}

async function buildPage() {
  const [app, embed, style] = await Promise.all([
    bundle("web/app.js"),
    bundle("web/embed.js"),
    bundle("web/style.css", { plugins: [] }),
  ]);
  write("app.js", app);
  write("embed.js", embed);
  write("style.css", style);
  const page = write("index.html", readFileSync(join(root, "web/index.html"), "utf8"));

  const packed = readFileSync(join(out, "spikegrid-full.wasm.js"), "utf8");
  // esbuild escapes </script in strings, but <!-- also changes how HTML reads a script.
  const scripts = `<script>${packed}</script>\n<script>${app.replaceAll("<!--", "\\x3C!--")}</script>\n`;
  let single = replaceTag(page, /<link [^>]*href="style\.css"[^>]*>/, `<style>${style}</style>`);
  single = replaceTag(single, /<script [^>]*src="app\.js"[^>]*><\/script>/, "");
  write("spikegrid.html", replaceTag(single, /<\/body>/, `${scripts}</body>`));
}

/** @param {string} page @param {RegExp} tag @param {string} text */
function replaceTag(page, tag, text) {
  if (!tag.test(page)) throw new Error(`web/index.html has no tag that matches ${tag}`);
  return page.replace(tag, () => text);
}

/** The licences of everything that the built files contain. */
function licences() {
  const parts = [["Spikegrid", root], ...linkedModules(), ...[...bundledPackages].sort()];
  const texts = parts.map(([name, folder]) => {
    // Some systems package Go with its licence elsewhere.
    const file = join(folder, "LICENSE");
    return `== ${name} ==\n\n${existsSync(file) ? readFileSync(file, "utf8") : "See its distribution.\n"}`;
  });
  return texts.join("\n");
}

try {
  mkdirSync(out, { recursive: true });
  await buildSolver();
  buildTypes();
  if (!flags.solver) await buildPage();
  write("LICENSES.txt", licences());
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
