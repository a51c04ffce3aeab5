// Files with the columns and fields that `spikegrid locate` prints.

/** @import { Source } from "../solver/data-types.js" */
/** @import { Scene } from "../solver/types.js" */
/** @import { DataState, Workflow } from "./workflow.js" */
import { csvBlob } from "../share/csv.js";
import { download } from "../share/download.js";
import { AXES } from "../state/draft.js";
import { formatCount } from "../ui/format.js";

/** @param {DataState} state */
export function saveCsv({ found }) {
  if (!found) return;
  const { scene, report, frame } = found;
  const rows = report.sources.map((source) => row(source, frame));
  download(fileName(scene.name, "csv"), csvBlob([header(scene.samples.length), ...rows]));
}

/** @param {DataState} state */
export function saveJson({ found, estimates }) {
  if (!found) return;
  const { scene, report, frame } = found;
  const frames = [{ file: scene.name, frame: frame + 1, estimates: estimates ?? undefined, ...report }];
  const text = JSON.stringify({ version: 1, frames, complete: true }, null, 2);
  download(fileName(scene.name, "json"), new Blob([text], { type: "application/json" }));
}

/** Solves every frame, away from the figure. A cancel or a bad frame saves those before it. @param {Workflow} workflow */
export function saveStack(workflow) {
  const { request } = workflow.state;
  if (!request) return;
  return workflow.run(async (signal) => {
    const { solver, info } = await workflow.solverFor(request, signal);
    const rows = [];
    let frame = 0;
    try {
      for (; frame < info.frames; frame++) {
        workflow.tell(
          signal,
          `Frame ${formatCount(frame + 1)} of ${formatCount(info.frames)}`,
          frame / info.frames,
        );
        const { sources, status } = await solver.locate({ ...request.options, frame, signal });
        if (status !== "converged") throw new Error(`Frame ${frame + 1} stopped early: ${status}.`);
        for (const source of sources) rows.push(row(source, frame));
      }
    } finally {
      const name = `${stem(request.file.name)} frames 1-${frame}`;
      if (frame > 0) download(fileName(name, "csv"), csvBlob([header(2), ...rows]));
    }
  });
}

/** @param {number} dimension */
function header(dimension) {
  return [...(dimension > 1 ? ["frame"] : []), ...AXES.slice(0, dimension), "weight", "area", "background"];
}

/**
 * @param {Source} source
 * @param {number} frame From 0.
 */
function row({ position, weight, area, background }, frame) {
  return [...(position.length > 1 ? [frame + 1] : []), ...position, weight, area, background];
}

/** A name without its extension. @param {string} name */
const stem = (name) => name.replace(/\.[a-z]{2,4}(?=$|,)/i, "");

/**
 * @param {Scene["name"]} name
 * @param {string} extension
 */
function fileName(name, extension) {
  const words = stem(name ?? "")
    .replace(/[^\p{L}\p{N}._-]+/gu, "-")
    .slice(0, 100);
  return `${words || "spikegrid"}-sources.${extension}`;
}
