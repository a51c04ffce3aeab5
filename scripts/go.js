// The Go half of the build.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { cached, digestOf } from "./cache.js";
import { root } from "./paths.js";
import { tune } from "./wasm/tune.js";

/** Runs the go command for js/wasm. @param {string[]} args */
function go(...args) {
  const env = { ...process.env, GOOS: "js", GOARCH: "wasm", GOWASM: "satconv,signext" };
  try {
    return execFileSync("go", args, { cwd: root, env, encoding: "utf8", stdio: "pipe" }).trim();
  } catch (cause) {
    if (/** @type {NodeJS.ErrnoException} */ (cause).code !== "ENOENT") throw cause;
    throw new Error("Building Spikegrid needs Go on the PATH: https://go.dev/dl/");
  }
}

/** The files of a folder that hold code, and not types alone. @param {string} folder */
function sourcesIn(folder) {
  const names = readdirSync(join(root, folder)).filter((name) => /(?<!types)\.(go|js)$/.test(name));
  return names.sort().map((name) => readFileSync(join(root, folder, name)));
}

/** Go's own JavaScript, which has to match the compiler, and the version that both sides of the bridge check. */
export function goRuntime() {
  const runtime = readFileSync(join(go("env", "GOROOT"), "lib/wasm/wasm_exec.js"), "utf8");
  return { runtime, version: digestOf(runtime, ...sourcesIn("wasm"), ...sourcesIn("web/solver")) };
}

// Inlining is off, which saves some 50 kB gzipped, but for the packages in which a solve spends its time.
const hotLibraries = [
  "runtime",
  "internal/runtime/...",
  "math",
  "math/bits",
  "cmp",
  "slices",
  "sort",
  "gonum.org/...",
];
const hot = [...hotLibraries, "./core/internal/...", "./core/kernel", "./locate/..."];
const inlining = ["-gcflags=all=-l", ...hot.map((name) => `-gcflags=${name}=`)];

/** Everything that a program is made from: the project's files in it, the modules' versions, Go's, and this build. @param {string} tags */
function inputsOf(tags) {
  const files = "{{range .GoFiles}}{{$.Dir}}/{{.}}\n{{end}}{{range .EmbedFiles}}{{$.Dir}}/{{.}}\n{{end}}";
  const format = `{{if .Module}}{{if .Module.Main}}${files}{{end}}{{end}}`;
  const paths = go("list", `-tags=${tags}`, "-deps", "-f", format, "./wasm").split("\n").filter(Boolean);
  return [
    go("env", "GOVERSION", "GOFLAGS", "GOEXPERIMENT"),
    ...paths.flatMap((path) => [relative(root, path), readFileSync(path)]),
    ...["go.mod", "go.sum", "scripts/go.js"].map((name) => readFileSync(join(root, name))),
    ...sourcesIn("scripts/wasm"),
  ];
}

/**
 * Compiles and tunes the bridge, unless that has been done for the same inputs.
 * @param {{version: string, tags: string, names?: boolean}} options `names` keeps those of the functions, and line numbers.
 */
export function compile({ version, tags, names }) {
  const link = `${names ? "" : "-s -w "}-X main.version=${version}`;
  const flags = ["-trimpath", "-buildvcs=false", `-tags=${tags}`, ...inlining, `-ldflags=${link}`];
  const folder = join(go("env", "GOCACHE"), "spikegrid");
  const gzipped = cached(folder, digestOf(...flags, ...inputsOf(tags)), (scratch) => {
    go("build", ...flags, "-o", scratch, "./wasm");
    return gzipSync(tune(readFileSync(scratch), names), { level: 9, memLevel: 9 });
  });
  const bytes = gunzipSync(gzipped);
  return { bytes, gzipped, digest: digestOf(bytes) };
}

/** The folders of Go itself and of the modules that are linked in, by name. */
export function linkedModules() {
  const format = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}";
  const rows = new Set(
    go("list", "-tags=files", "-deps", "-f", format, "./wasm").split("\n").filter(Boolean),
  );
  return [["Go", go("env", "GOROOT")], ...[...rows].map((row) => row.split("\t"))];
}
