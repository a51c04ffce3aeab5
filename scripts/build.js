// Writes the static site: node scripts/build.js [--out DIR] [--names] [--solver]
//   --names   keeps function names and line numbers in the WebAssembly, for profiles and tracebacks
//   --solver  builds the library alone, without the page

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { besideLibrary, bundledPackages, generated, parts, partsLoadedBy, script, styles } from "./bundle.js";
import { compile, goRuntime, linkedModules } from "./go.js";
import { dist, root } from "./paths.js";

const { values: flags } = parseArgs({
  options: { out: { type: "string" }, names: { type: "boolean" }, solver: { type: "boolean" } },
});
const out = resolve(flags.out ?? dist);

/** @template {string | Buffer} Contents @param {string} name @param {Contents} contents */
function write(name, contents) {
  mkdirSync(dirname(join(out, name)), { recursive: true });
  writeFileSync(join(out, name), contents);
  return contents;
}

/**
 * Writes one WebAssembly program, and the script that carries it where fetch cannot.
 * @param {string} name @param {string} tags @param {string} version
 */
function buildProgram(name, tags, version) {
  const { bytes, gzipped, digest } = compile({ version, tags, names: flags.names });
  write(`${name}.wasm`, bytes);
  write(
    `${name}.wasm.js`,
    `globalThis[Symbol.for("spikegrid ${digest}")]="${gzipped.toString("base64")}";\n`,
  );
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
  const worker = write("worker.js", await script("web/solver/worker.js"));
  generated["build:worker"] = `export default ${JSON.stringify(worker)};`;
  write("solver.js", await script("web/solver/module.js", { format: "esm", external: ["*.wasm.js"] }));
}

/** Turns the JSDoc types into declarations, beside those of the package's two entries. */
function buildTypes() {
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const options = ["--ignoreConfig", "--allowJs", "--declaration", "--emitDeclarationOnly", "--noCheck"];
  const sources = ["web/solver/types.js", "web/solver/data-types.js"];
  execFileSync(process.execPath, [tsc, ...options, "--outDir", out, ...sources], {
    cwd: root,
    stdio: "inherit",
  });
  cpSync(join(root, "scripts/types"), out, { recursive: true });
}

async function buildElement() {
  write("embed.js", await script("web/embed.js", { plugins: [partsLoadedBy("script")] }));
  const plugins = [besideLibrary, partsLoadedBy("import")];
  write("element.js", await script("web/embed.js", { format: "esm", plugins }));
}

async function buildPage() {
  write("app.js", await script("web/app.js", { plugins: [partsLoadedBy("script")] }));
  const style = write("style.css", await styles("web/style.css"));
  const page = write("index.html", readFileSync(join(root, "web/index.html"), "utf8"));

  // The single file has its parts inside its script, where they run when they are first imported.
  const scripts = [readFileSync(join(out, "spikegrid-full.wasm.js"), "utf8"), await script("web/app.js")];
  const tags = scripts.map((code) => `<script>${code}</script>\n`).join("");
  let single = replaceTag(page, /<link [^>]*href="style\.css"[^>]*>/, `<style>${style}</style>`);
  single = replaceTag(single, /<script [^>]*src="app\.js"[^>]*><\/script>/, "");
  write("spikegrid.html", replaceTag(single, /<\/body>/, `${tags}</body>`));
}

/** @param {string} page @param {RegExp} tag @param {string} text */
function replaceTag(page, tag, text) {
  if (!tag.test(page)) throw new Error(`web/index.html has no tag that matches ${tag}`);
  return page.replace(tag, () => text);
}

/** What the page loads on demand, without an earlier build's leftovers. */
function writePartsAndLessons() {
  for (const folder of ["parts", "lessons"]) rmSync(join(out, folder), { recursive: true, force: true });
  for (const [file, code] of parts) write(file, code);
  const lessons = join(root, "lessons");
  if (existsSync(lessons)) cpSync(lessons, join(out, "lessons"), { recursive: true });
}

/** The licences of everything that the built files contain. */
function licences() {
  const owners = [["Spikegrid", root], ...linkedModules(), ...[...bundledPackages].sort()];
  const texts = owners.map(([name, folder]) => {
    // Some systems package Go with its licence elsewhere.
    const file = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    return `== ${name} ==\n\n${file ? readFileSync(join(folder, file), "utf8") : "See its distribution.\n"}`;
  });
  return texts.join("\n");
}

try {
  await buildSolver();
  buildTypes();
  if (!flags.solver) {
    await buildElement();
    await buildPage();
    writePartsAndLessons();
  }
  write("LICENSES.txt", licences());
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
