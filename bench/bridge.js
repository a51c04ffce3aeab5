// What the bridge costs and how it responds: cancelling, and a long drag.

import { readCase } from "../scripts/cases.js";
import { inChromium, quantile, typical } from "./measure.js";
import { figure, megabytes, table } from "./table.js";
import { solves } from "./work.js";

/** The solves that last long enough to be cancelled. */
const long = ["image 202", "image 202 hybrid", "astigmatic", "paper-2d frank-wolfe", "paper-2d particles"];

/** Aborts each scene at moments spread over its run. @type {import("./run.js").Section} */
export async function benchCancel(stage, wanted) {
  const row = table("abort to frame", "aborts", "median ms", "worst ms");
  /** @type {typeof solves} */
  const works = {
    "first-order": { scene: { ...readCase("paper-2d"), selector: "first-order" } },
    ...Object.fromEntries(long.map((name) => [name, solves[name]])),
  };
  for (const [name, { scene }] of Object.entries(works)) {
    if (!scene || !wanted(`cancel ${name}`)) continue;
    const waits = await stage.on("blank.html", (page) =>
      page.evaluate(async (scene) => {
        const solver = await window.createSolver();
        await solver.configure(scene);
        const start = performance.now();
        await solver.solve();
        const whole = performance.now() - start;
        const waits = [];
        // A run within the time allowed for a cancel has nothing to show.
        for (let moment = 0.05; whole > 100 && moment < 1; moment += 0.1) {
          await solver.reset();
          const signal = AbortSignal.timeout(Math.round(moment * whole));
          let aborted = 0;
          signal.onabort = () => {
            aborted = performance.now();
          };
          await solver.solve({ signal, frame: true });
          if (aborted) waits.push(performance.now() - aborted);
        }
        return waits;
      }, scene),
    );
    if (waits.length)
      row(`cancel ${name}`, waits.length, figure(quantile(waits)), figure(Math.max(...waits)));
  }
}

/** 5,000 updates with one spike going round a circle. @type {import("./run.js").Section} */
export async function benchDrags(stage, wanted) {
  if (!wanted("5000 drags")) return;
  const blocks = await stage.on("blank.html", (page) =>
    page.evaluate(async (scene) => {
      const solver = await window.createSolver();
      const [moved] = scene.spikes ?? [];
      const blocks = [];
      for (let drag = 0; drag < 5000; ) {
        const times = [];
        while (times.length < 1000) {
          const angle = drag++ / 40;
          moved.position = [0.35 + 0.12 * Math.cos(angle), 0.3 + 0.12 * Math.sin(angle)];
          const start = performance.now();
          const { frame } = await solver.update(scene);
          times.push(performance.now() - start);
          if (frame.status !== "converged") throw new Error(`${frame.status} at ${moved.position}`);
        }
        blocks.push({ drag, times, bytes: (await solver.memory()).bytes });
      }
      return blocks;
    }, readCase("paper-2d")),
  );
  const row = table("update of paper-2d", "median ms", "95th percentile ms", "worst ms", "MB");
  for (const { drag, times, bytes } of blocks) {
    row(
      `up to drag ${drag}`,
      ...[0.5, 0.95, 1].map((share) => figure(quantile(times, share))),
      megabytes(bytes),
    );
  }
}

/** A solve with nothing to find, which leaves the two round trips. @type {import("./run.js").Section} */
export async function benchOverhead(stage, wanted) {
  if (!wanted("overhead")) return;
  const scene = { samples: [2], kernel: { type: "gaussian", sigma: 1 } };
  const measure = await stage.on("blank.html", (page) => inChromium(page, { scene }));
  console.log(`\nThe overhead of configure + solve in Chromium is ${figure(typical(measure))} ms.`);
}
