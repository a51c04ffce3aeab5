// The Go half of the build.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths.js";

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

/** @param {(string | Buffer)[]} parts */
function digestOf(...parts) {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex").slice(0, 12);
}

/** @param {string} folder */
function sourcesIn(folder) {
  const names = readdirSync(join(root, folder)).sort();
  return names.map((name) => readFileSync(join(root, folder, name)));
}

/**
 * Compiles the bridge.
 * @param {string} file Where to write it.
 * @param {boolean} names Whether to keep function names, for a profile.
 */
export function compile(file, names) {
  // The runtime's JavaScript has to come from the compiler that is used.
  const runtime = readFileSync(join(go("env", "GOROOT"), "lib/wasm/wasm_exec.js"), "utf8");
  const version = digestOf(runtime, ...sourcesIn("wasm"), ...sourcesIn("web/solver"));
  const link = `${names ? "" : "-s -w "}-X main.version=${version}`;
  go("build", "-trimpath", "-buildvcs=false", `-ldflags=${link}`, "-o", file, "./wasm");
  const bytes = readFileSync(file);
  return { runtime, version, bytes, digest: digestOf(bytes) };
}

/** The folders of Go itself and of the modules that are linked in, by name. */
export function linkedModules() {
  const format = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}";
  const rows = new Set(go("list", "-deps", "-f", format, "./wasm").split("\n").filter(Boolean));
  return [["Go", go("env", "GOROOT")], ...[...rows].map((row) => row.split("\t"))];
}
