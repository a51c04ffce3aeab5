// Time, memory and vertices of each solve.

import { inChromium, inGo, typical } from "./measure.js";
import { figure, megabytes, table } from "./table.js";
import { solves } from "./work.js";

/** @type {import("./run.js").Section} */
export async function benchSolves(stage, wanted) {
  const row = table(
    ...["configure + solve", "native ms", "Chromium ms", "first run ms", "native MB", "Chromium MB"],
    ...["vertices", "relative gap", "status"],
  );
  /** @type {Record<string, import("./measure.js").Measure>} */
  const measured = {};
  for (const [name, work] of Object.entries(solves)) {
    if (!wanted(name)) continue;
    const native = inGo(work);
    const web = await stage.on("blank.html", (page) => inChromium(page, work));
    measured[name] = web;
    row(
      name,
      ...[typical(native), typical(web), web.times[0]].map(figure),
      ...[native.bytes, web.bytes].map(megabytes),
      web.vertices?.toLocaleString("en") ?? "",
      (web.gap / web.objective).toExponential(1),
      [...new Set([web.status, native.status])].join(", natively "),
    );
  }
  const { "image 64": small, "image 202": large } = measured;
  if (small && large) {
    const [time, memory] = [typical(large) / typical(small), large.bytes / small.bytes].map(figure);
    console.log(`\nIn Chromium, image 202 takes ${time}× the time of image 64 and ${memory}× its memory.`);
  }
}
