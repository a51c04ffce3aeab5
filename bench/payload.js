// What a first visit downloads.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { figure, table } from "./table.js";

/** @type {import("./run.js").Section} */
export async function benchPayload({ dist }, wanted) {
  if (!wanted("payload")) return;
  const row = table("payload", "kB on disk", "kB gzipped");
  for (const name of [
    "spikegrid.wasm",
    "spikegrid-full.wasm",
    "app.js",
    "embed.js",
    "solver.js",
    "spikegrid.html",
    ...readdirSync(join(dist, "parts")).map((name) => `parts/${name}`),
  ]) {
    const bytes = readFileSync(join(dist, name));
    row(name, figure(bytes.length / 1000), figure(gzipSync(bytes).length / 1000));
  }
}
