#!/usr/bin/env node
// Runs a Go program for js/wasm as the build would ship it. For example:
//
//   GOOS=js GOARCH=wasm go test -exec "$PWD/test/support/run-tuned.js" ./core/...

import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tune } from "../../scripts/wasm/tune.js";

const [program, ...args] = process.argv.slice(2);
const tuned = `${program}.tuned`;
writeFileSync(tuned, tune(readFileSync(program)));
const runner = join(execFileSync("go", ["env", "GOROOT"]).toString().trim(), "lib/wasm/wasm_exec_node.js");
// The runner has room for a few kilobytes of environment only.
const options = { stdio: "inherit", env: { PATH: process.env.PATH, TMPDIR: process.env.TMPDIR } };
process.exitCode =
  spawnSync(process.execPath, ["--stack-size=8192", runner, tuned, ...args], options).status ?? 1;
