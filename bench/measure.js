// Times one piece of work, natively and in Chromium.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/paths.js";

/** @import { Page } from "playwright-core" */
/** @import { Work } from "./work.js" */

/**
 * @typedef {object} Measure
 * @property {number[]} times Of each run, in milliseconds. Every run starts from an empty measure.
 * @property {number} bytes Taken from the system by a new process or instance, after one run.
 * @property {string} status
 * @property {number} objective
 * @property {number} gap
 * @property {number} [vertices]
 */

/** Work is repeated for this long, and at least this often. Go needs no time to optimise, and gets half. */
const repeat = { ms: 2000, runs: 4 };

/** @param {number[]} values @param {number} [share] */
export function quantile(values, share = 0.5) {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1) + 0.5)];
}

/** The median, without the first run, in which code is compiled and memory grows. @param {Measure} measure */
export const typical = ({ times }) => quantile(times.slice(1));

const program = join(root, ".cache/bench-native");
let built = false;

/** @param {Work} work @param {string[]} flags @returns {Measure} */
export function inGo(work, ...flags) {
  if (!built) execFileSync("go", ["build", "-o", program, "./bench/native"], { cwd: root, stdio: "inherit" });
  built = true;
  const args = [`-for=${repeat.ms / 2}ms`, `-runs=${repeat.runs}`, `-file=${work.file ?? ""}`, ...flags];
  const input = JSON.stringify(work.scene ?? work.options);
  return JSON.parse(execFileSync(program, args, { input, encoding: "utf8", maxBuffer: 1 << 26 }));
}

/** Timed from the page, so the trips to the worker count. @param {Page} page @param {Work} work @returns {Promise<Measure>} */
export function inChromium(page, work) {
  const data = work.file && readFileSync(work.file).toString("base64");
  return page.evaluate(
    async ({ work, data, repeat }) => {
      const solver = await window.createSolver();
      const file = new Blob([Uint8Array.from(atob(data ?? ""), (letter) => letter.charCodeAt(0))]);
      async function once() {
        if (!work.scene) return solver.open(file).then(() => solver.locate(work.options));
        await solver.configure(work.scene);
        return solver.solve();
      }
      const times = [];
      let bytes = 0;
      let result;
      const began = performance.now();
      do {
        const start = performance.now();
        result = await once();
        times.push(performance.now() - start);
        bytes ||= (await solver.memory()).bytes;
      } while (times.length < repeat.runs || performance.now() - began < repeat.ms);
      solver.dispose();
      const { status, objective, gap } = result;
      const vertices = "history" in result ? result.history.at(-1)?.vertices : undefined;
      return { times, bytes, status, objective, gap, vertices };
    },
    { work, data, repeat },
  );
}
