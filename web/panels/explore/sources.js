// The sources as tables: those recovered, and the true ones, which can be changed.

/** @import { Scene, Spike } from "../../solver/types.js" */
/** @import { State } from "../../state/state.js" */
/** @import { Store } from "../../state/store.js" */
import { html } from "lit/html.js";
import { announce, edit } from "../../state/actions.js";
import { isLocked, isUsable } from "../../state/parts.js";
import { axisNames, domainUnits, fileUnits, foundIn, sourcesIn } from "../../state/sources.js";
import { modeOf } from "../../state/state.js";
import { numberBox } from "../../ui/fields.js";
import { formatFixed, formatNumber } from "../../ui/format.js";
import { pagedTable } from "../../ui/table.js";
import { button, fold, when } from "../../ui/widgets.js";
import { zoomTo } from "../stage/picture.js";

/** The first pane's answer. @param {Store} store */
export function sourcesTable(store) {
  const { state } = store;
  const [run] = state.runs;
  const sources = sourcesIn(state, 0);
  const name = titleIn(state);
  /** @param {number} index */
  function cells(index) {
    const { position, weight } = sources[index];
    const { scene } = run.setup;
    const zoom = { label: `Zoom to source ${index + 1}`, available: !isLocked(state, "view") };
    return [
      ...position.map((x, d) => formatCoordinate(x, scene, d, position.length)),
      formatWeight(weight),
      button({ ...zoom, icon: "zoom", kind: "quiet square" }, (event) =>
        zoomTo(store, domainUnits(scene, position), event),
      ),
    ];
  }
  const none =
    run?.frame.status === "converged" ? "None: at this λ no source is worth its price." : "None yet.";
  return html`<div class="sources">
    <h2 class="heading">${name}${state.runs.length > 1 ? ", first pane" : ""}</h2>
    ${when(run, () => pagedTable({ name, columns: [...axisNames(run.setup), "weight"], count: sources.length, cells }))}
    ${when(sources.length === 0, () => html`<p class="hint">${none}</p>`)}
  </div>`;
}

/** @param {State} state */
function titleIn(state) {
  const [run] = state.runs;
  if (modeOf(state) === "guess") return "Your sources";
  if (run?.setup.scene.kernel.type === "cubic-spline") return "Knots";
  const rough = run?.setup.scene.polish && run.frame.stage === "iteration" && !foundIn(state, 0);
  return rough ? "Sources before the polish" : "Recovered sources";
}

/** Five digits, or as many as leave a gap to the column before. @param {number} weight */
const formatWeight = (weight) =>
  [5, 4].map((digits) => formatNumber(weight, digits)).find((text) => text.length <= 9) ??
  formatNumber(weight, 3);

/**
 * A coordinate in the file's units, to about a millionth of its axis.
 * @param {number} value
 * @param {Scene} scene
 * @param {number} axis
 * @param {number} dimension
 */
function formatCoordinate(value, { axes }, axis, dimension) {
  const decimals = (dimension === 3 ? 4 : 6) - Math.round(Math.log10(Math.abs(axes?.[axis]?.length ?? 1)));
  return decimals > 9 ? formatNumber(value, 5) : formatFixed(value, Math.max(0, decimals));
}

/** The exact way to do what the figure's handles do. @param {Store} store */
export function trueSources(store) {
  const { state } = store;
  const { scene, problem, runs } = state;
  const spikes = scene.spikes ?? [];
  const axes = runs[0] ? axisNames(runs[0].setup) : [];
  const columns = [...axes, "weight"];

  /** @param {number} index @param {Event} event */
  function remove(index, { target }) {
    edit(store, { spikes: spikes.toSpliced(index, 1) });
    announce(store, `Deleted source ${index + 1}.`);
    const adder =
      target instanceof Element && target.closest("fieldset")?.lastElementChild?.firstElementChild;
    if (index === spikes.length - 1 && adder instanceof HTMLElement) adder.focus({ preventScroll: true });
  }

  function add() {
    edit(store, { spikes: [...spikes, freshSpike(spikes, axes.length)] });
    announce(store, `Added source ${spikes.length + 1}.`);
  }

  /** @param {number} index */
  function cells(index) {
    const { position, weight } = spikes[index];
    const place = fileUnits(scene, position);
    const boxes = [...place, weight].map((value, c) => {
      const field = `spikes[${index}].${c < place.length ? "position" : "weight"}`;
      const label = `${columns[c]} of source ${index + 1}`;
      /** @param {number | null} typed */
      function onValue(typed) {
        const moved = () => position.with(c, domainUnits(scene, place.with(c, Number(typed)))[c]);
        const spike = c < place.length ? { position: moved(), weight } : { position, weight: typed };
        edit(store, { spikes: spikes.map((other, i) => (i === index ? spike : other)) });
      }
      const onUnreadable = () => store.report({ message: `The ${label} needs a number.`, field });
      const invalid = problem?.field?.startsWith(field);
      return numberBox({ id: `source-${index}-${c}`, label, value, invalid, onValue, onUnreadable }, true);
    });
    const label = `Delete source ${index + 1}`;
    return [
      ...boxes,
      button({ label, icon: "close", kind: "quiet square" }, (event) => remove(index, event)),
    ];
  }

  return fold(
    "True sources",
    html`<fieldset class="stack" ?disabled=${!isUsable(state, "spikes") || !runs[0]}>
      ${when(runs[0], () => pagedTable({ name: "True sources", columns, count: spikes.length, cells }))}
      <div class="row">${button({ label: "Add a source", hint: "Put one more true source where there is room." }, add)}</div>
    </fieldset>`,
  );
}

/**
 * A source as strong as the last, where there is most room along the diagonal.
 * @param {Spike[]} spikes
 * @param {number} dimension
 * @returns {Spike}
 */
function freshSpike(spikes, dimension) {
  const room = (/** @type {number} */ t) =>
    spikes.reduce((least, { position }) => Math.min(least, Math.hypot(...position.map((x) => x - t))), 1);
  const best = [0.5, 0.2, 0.8, 0.35, 0.65].reduce((a, b) => (room(b) > room(a) ? b : a));
  return { position: Array(dimension).fill(best), weight: Math.abs(spikes.at(-1)?.weight ?? 5) };
}
