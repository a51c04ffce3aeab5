// Time, memory and vertices of each solve.

import { inChromium, inGo, typical } from "./measure.js";
import { figure, megabytes, table } from "./table.js";
import { comparisons, solves } from "./work.js";

/** @type {import("./run.js").Section} */
export async function benchSolves(stage, wanted) {
  const row = table(
    ...["configure + solve", "native ms", "Chromium ms", "first run ms", "native MB", "Chromium MB"],
    ...["vertices", "relative gap", "status"],
  );
  /** @type {Record<string, Record<"native" | "web", import("./measure.js").Measure>>} */
  const measured = {};
  for (const [name, work] of Object.entries(solves)) {
    if (!wanted(name)) continue;
    const native = inGo(work);
    const web = await stage.on("blank.html", (page) => inChromium(page, work));
    measured[name] = { native, web };
    row(
      name,
      ...[typical(native), typical(web), web.times[0]].map(figure),
      ...[native.bytes, web.bytes].map(megabytes),
      web.vertices?.toLocaleString("en") ?? "",
      (web.gap / web.objective).toExponential(1),
      [...new Set([web.status, native.status])].join(", natively "),
    );
  }
  const ratio = table("ratio", "native time", "Chromium time", "Chromium memory");
  for (const names of comparisons) {
    const [a, b] = names.map((name) => measured[name]);
    if (!a || !b) continue;
    const ratios = [
      typical(a.native) / typical(b.native),
      typical(a.web) / typical(b.web),
      a.web.bytes / b.web.bytes,
    ];
    ratio(names.join(" / "), ...ratios.map(figure));
  }
}
