// Profiles one solve: node bench/profile.js [--native] NAME
// NAME is a row of `make bench`, or a scene file. Profiles are left in .cache/.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { root } from "../scripts/paths.js";
import { inChromium, inGo, typical } from "./measure.js";
import { openStage } from "./stage.js";
import { figure, table } from "./table.js";
import { solves } from "./work.js";

const { values, positionals } = parseArgs({
  options: { native: { type: "boolean" } },
  allowPositionals: true,
});
const [name = "paper-2d"] = positionals;
const work = solves[name] ?? { scene: JSON.parse(readFileSync(name, "utf8")) };
const cache = join(root, ".cache");

/** @typedef {{id: number, callFrame: {functionName: string}, hitCount?: number, children?: number[]}} Node */

/** Samples in each function itself, and in all that it called. @param {Node[]} nodes */
function tally(nodes) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  /** @type {Map<string, {self: number, total: number}>} */
  const sums = new Map();
  /** @param {Node} node @param {string[]} callers @returns {number} */
  function visit({ callFrame: { functionName }, hitCount = 0, children = [] }, callers) {
    const path = [...callers, functionName];
    const total = children.reduce(
      (sum, id) => sum + visit(/** @type {Node} */ (byId.get(id)), path),
      hitCount,
    );
    const sum = sums.get(functionName) ?? { self: 0, total: 0 };
    sum.self += hitCount;
    if (!callers.includes(functionName)) sum.total += total;
    sums.set(functionName, sum);
    return total;
  }
  return { all: visit(nodes[0], []), sums };
}

async function profileChromium() {
  const dist = join(cache, "profile");
  execFileSync(process.execPath, [join(root, "scripts/build.js"), "--solver", "--names", "--out", dist]);
  // With workers forbidden the same code runs on the page's thread, where the profiler is.
  const stage = await openStage(dist, { "content-security-policy": "worker-src 'none'" });
  const { measure, profile } = await stage
    .on("blank.html", async (page) => {
      await inChromium(page, work); // lets the optimising compiler finish
      const tools = await page.context().newCDPSession(page);
      await tools.send("Profiler.enable");
      await tools.send("Profiler.setSamplingInterval", { interval: 250 });
      await tools.send("Profiler.start");
      return { measure: await inChromium(page, work), ...(await tools.send("Profiler.stop")) };
    })
    .finally(stage.close);
  writeFileSync(join(cache, "chromium.cpuprofile"), JSON.stringify(profile));

  console.log(`${name}: ${figure(typical(measure))} ms under the profiler`);
  const { all, sums } = tally(profile.nodes);
  for (const order of /** @type {const} */ (["self", "total"])) {
    const row = table(`by ${order}`, "self %", "total %");
    for (const [symbol, { self, total }] of [...sums]
      .sort((a, b) => b[1][order] - a[1][order])
      .slice(0, 35)) {
      const short = symbol.replace(/^.*spikegrid_(core_)?(internal_)?/, "").padEnd(60);
      row(short, ...[self, total].map((hits) => ((100 * hits) / all).toFixed(1)));
    }
  }
}

if (values.native) {
  const file = join(cache, "native.pprof");
  console.log(`${name}: ${figure(typical(inGo(work, `-profile=${file}`)))} ms under the profiler`);
  execFileSync("go", ["tool", "pprof", "-top", "-nodecount=35", file], { stdio: "inherit" });
} else {
  await profileChromium();
}
