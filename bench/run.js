// Prints the figures that the docs quote: node bench/run.js [PATTERN]
// The pattern, a regular expression, picks rows by name. The build is SPIKEGRID_DIST, or dist/.
// Rows for `locate` appear if SPIKEGRID_DATA, or ../shared/data, holds their files.

import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { dist, root } from "../scripts/paths.js";
import { benchCancel, benchDrags, benchOverhead } from "./bridge.js";
import { benchPage } from "./page.js";
import { benchPayload } from "./payload.js";
import { benchSolves } from "./solves.js";
import { openStage } from "./stage.js";

/** @typedef {(stage: import("./stage.js").Stage, wanted: (name: string) => boolean) => Promise<void>} Section */

const pattern = new RegExp(process.argv[2] ?? "");
const stage = await openStage(dist);
try {
  const go = execFileSync("go", ["env", "GOVERSION"], { encoding: "utf8" }).trim();
  console.log(`${cpus()[0].model}, ${cpus().length} cores; ${go}; Chromium ${stage.version}`);
  for (const section of [benchSolves, benchOverhead, benchCancel, benchDrags, benchPage, benchPayload]) {
    await section(stage, (name) => pattern.test(name));
  }
} finally {
  await stage.close();
}

const locate = execFileSync("go", ["run", "./bench/locate", process.argv[2] ?? ""], {
  cwd: root,
  encoding: "utf8",
});
// It prints its head even with no rows.
if (locate.trim().split("\n").length > 2) console.log(`\n${locate}`);
