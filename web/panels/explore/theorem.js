/** @import { Degeneracy, Setup } from "../../solver/types.js" */
/** @import { Store } from "../../state/store.js" */
import { html } from "lit/html.js";
import { fileUnits } from "../../state/sources.js";
import { nearOne, short } from "../../ui/format.js";
import { pagedTable } from "../../ui/table.js";
import { fold } from "../../ui/widgets.js";

/**
 * Whether the assumption behind the paper's linear rate appears to hold for the answer on show.
 * @param {Store} store
 */
export function theorem(store) {
  const { runs, degeneracy, finished } = store.state;
  const { report, error } = (degeneracy?.frame === runs[0]?.frame && degeneracy) || {};
  const waiting = finished ? "Examining…" : "Go to the timeline's last stop to examine the answer.";
  return fold(
    "Does the theorem apply? (heuristic)",
    html`<p class="hint">The paper's linear rate assumes that |η| reaches 1 at the sources alone, and curves
      away from each. This is checked by local search, and proves nothing.</p>
      ${report ? findings(report, runs[0].setup) : html`<p>${error ?? waiting}</p>`}`,
    (examining) => store.set({ examining }),
  );
}

/** @param {Degeneracy} report @param {Setup} setup */
function findings({ holds, reason, sources, otherPeak, otherPeakAt }, { scene }) {
  const place = (/** @type {number[]} */ position) =>
    fileUnits(scene, position)
      .map((x) => short(x))
      .join(", ");
  /** @param {number} index */
  function cells(index) {
    const { position, curvature } = sources[index];
    return [place(position), curvature < Number.MAX_VALUE ? short(curvature) : "on the edge"];
  }
  const other = otherPeakAt
    ? `The highest other peak found is ${nearOne(otherPeak)}, at ${place(otherPeakAt)}.`
    : "No other peak was found.";
  const columns = ["source at", "curvature"];
  return html`<p><strong>${holds ? "It appears to hold." : `It appears not to hold: ${reason}.`}</strong>
      ${other}</p>
    ${pagedTable({ name: "Curvatures", columns, count: sources.length, cells, plain: true })}`;
}
