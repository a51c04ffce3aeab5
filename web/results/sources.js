/** @import { Context, Part } from "../element/context.js" */
/** @import { Scene, Spike } from "../solver/types.js" */
/** @import { Run } from "../state/store.js" */
import { axisNames, fileUnits } from "../state/draft.js";
import { onChange } from "../state/store.js";
import { h, setAvailable, setText, show } from "../ui/dom.js";
import { formatFixed, formatNumber } from "../ui/format.js";
import { iconButton } from "../ui/icons.js";
import { pagedTable } from "../ui/paged-table.js";

/**
 * The table of recovered sources.
 * @param {Context} context
 * @returns {Part}
 */
export function createSources({ session, zoomTo }) {
  const table = pagedTable("Recovered sources", (index, columns) => {
    const texts = columns.map(() => new Text());
    const zoom = iconButton("zoom", `Zoom to source ${index + 1}`, () =>
      zoomTo(session.state.runs[0].frame.spikes[index].position),
    );
    return {
      cells: [...texts, zoom],
      /** @param {Spike} spike */
      render({ position, weight }) {
        const { scene } = session.state.runs[0].setup;
        const coordinates = fileUnits(scene, position).map((x, d) => formatCoordinate(x, scene, d));
        for (const [c, text] of [...coordinates, formatWeight(weight)].entries()) setText(texts[c], text);
        setAvailable(zoom, !session.state.locked.has("view"));
      },
    };
  });
  const title = h("h2", { class: "heading" }, "Recovered sources");
  const none = h("p", { class: "hint" });
  const element = h("div", { class: "sources" }, title, table.element, none);

  const fill = onChange(
    (
      /** @type {Run | undefined} */ run,
      /** @type {boolean} */ comparing,
      /** @type {unknown} */ _locked,
    ) => {
      const spikes = run?.frame.spikes ?? [];
      const axes = run ? axisNames(run.setup.scene) : [];
      table.render([...axes, "weight"], spikes);
      const what = run?.setup.scene.kernel.type === "cubic-spline" ? "Knots" : "Recovered sources";
      setText(title, comparing ? `${what}, first pane` : what);
      show(none, spikes.length === 0);
      setText(
        none,
        run?.frame.status === "converged" ? "None: at this λ no source is worth its price." : "None yet.",
      );
    },
  );

  return {
    element,
    render({ runs, hidden, locked }) {
      show(element, !hidden.has("sources"));
      fill(runs[0], runs.length > 1, locked);
    },
  };
}

/** Five digits, or as many as leave a gap to the column before. @param {number} weight */
function formatWeight(weight) {
  const fitting = [5, 4].map((digits) => formatNumber(weight, digits)).find((text) => text.length <= 9);
  return fitting ?? formatNumber(weight, 3);
}

/**
 * A coordinate to about a millionth of its axis.
 * @param {number} value In the file's units.
 * @param {Scene} scene
 * @param {number} axis
 */
function formatCoordinate(value, { axes, samples }, axis) {
  const length = Math.abs(axes?.[axis]?.length ?? 1);
  const decimals = (samples.length === 3 ? 4 : 6) - Math.round(Math.log10(length));
  return decimals > 9 ? formatNumber(value, 5) : formatFixed(value, Math.max(0, decimals));
}
