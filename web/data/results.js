/** @import { Source } from "../solver/data-types.js" */
/** @import { Scene } from "../solver/types.js" */
/** @import { DataHost } from "./panel.js" */
/** @import { DataState, Workflow } from "./workflow.js" */
import { axisNames } from "../state/draft.js";
import { onChange } from "../state/store.js";
import { button, h, setAttribute, setText, show } from "../ui/dom.js";
import { formatFixed, formatNumber, formatPower, plural, titleOf } from "../ui/format.js";
import { iconButton } from "../ui/icons.js";
import { pagedTable } from "../ui/paged-table.js";
import { saveCsv, saveJson, saveStack } from "./export.js";

/**
 * The refitted sources of the scene on show, what is certified about them, and their export.
 * @param {Workflow} workflow
 * @param {DataHost} host
 */
export function createResults(workflow, host) {
  const table = pagedTable("Refitted sources", (index, columns) => {
    const texts = columns.map(() => new Text());
    const zoom = iconButton("zoom", `Zoom to refitted source ${index + 1}`, () => {
      const { found } = workflow.state;
      if (found) host.zoomTo(unitPosition(found.scene, found.report.sources[index].position));
    });
    return {
      cells: [...texts, zoom],
      /** @param {{scene: Scene, source: Source}} item */
      render({ scene, source: { position, weight, area } }) {
        const values = [
          ...position.map((x, d) => formatPosition(x, scene, d)),
          formatNumber(weight),
          formatNumber(area),
        ];
        for (const [c, text] of texts.entries()) setText(text, values[c]);
      },
    };
  });
  const title = h("h2", { class: "heading" });
  const origin = h("p", { class: "data-name" });
  const verdict = h("p", { class: "hint" });
  const scope = h("p", { class: "hint" });
  const stack = button("All frames as CSV", () => saveStack(workflow));
  const exports = h(
    "div",
    { class: "row data-exports" },
    button("CSV", () => saveCsv(workflow.state), { "aria-label": "Save the sources as CSV" }),
    button("JSON", () => saveJson(workflow.state), { "aria-label": "Save the sources as JSON" }),
    stack,
  );
  const proof = h(
    "details",
    { class: "data-proof" },
    h("summary", { class: "hint" }, "What the gap certifies"),
    scope,
  );
  const element = h("div", { class: "data-section" }, title, origin, table.element, verdict, proof, exports);

  const fill = onChange((/** @type {DataState["found"]} */ found) => {
    if (!found) return;
    const { scene, report } = found;
    const { sources, status, gap, objective, atoms } = report;
    const columns = [...axisNames(scene), "height", ...(scene.samples.length === 1 ? ["area"] : [])];
    table.render(
      columns,
      sources.map((source) => ({ scene, source })),
    );
    setText(title, sources.length === 0 ? "No sources" : plural(sources.length, "refitted source"));
    const merged =
      atoms === sources.length ? "" : ` The solver's ${plural(atoms, "spike")} merged into these.`;
    const ending = status === "converged" ? "Converged" : `Stopped early (${titleOf(status).toLowerCase()})`;
    setText(verdict, `${ending}: certified gap ${formatPower(gap)} on ${formatNumber(objective)}.${merged}`);
    setText(
      scope,
      `The figure's spikes are within the gap of the best possible for ${report.certifies}. The refit that follows is a local search.`,
    );
    host.announce(`${title.textContent}. ${verdict.textContent}`);
  });

  return {
    element,
    /** @param {DataState} state */
    render({ found, request, estimates, progress }) {
      show(element, found);
      fill(found);
      // The card above names the file, unless these are another scene's sources.
      setText(origin, found?.scene.name ?? "");
      show(origin, found?.scene.name && !(estimates && request?.info));
      setAttribute(element, "aria-busy", progress && "true");
      show(stack, estimates && (request?.info?.frames ?? 1) > 1);
    },
  };
}

/**
 * @param {Scene} scene
 * @param {number[]} position In the file's units.
 */
function unitPosition({ axes }, position) {
  return position.map((x, d) => (x - (axes?.[d]?.origin ?? 0)) / (axes?.[d]?.length ?? 1));
}

/**
 * A coordinate to about a thousandth of σ.
 * @param {number} value In the file's units.
 * @param {Scene} scene
 * @param {number} axis
 */
function formatPosition(value, { axes, kernel }, axis) {
  const sigmas = [kernel.sigma ?? 1].flat();
  const sigma = (sigmas[axis] ?? sigmas[0]) * Math.abs(axes?.[axis]?.length ?? 1);
  const decimals = 3 - Math.round(Math.log10(sigma));
  return decimals > 8 ? formatNumber(value, 5) : formatFixed(value, Math.max(0, decimals));
}
