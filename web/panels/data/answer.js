// The sources of the frame on show, how well they fit, and the work towards them.

/** @import { Report, Source } from "../../solver/data-types.js" */
/** @import { Scene } from "../../solver/types.js" */
/** @import { Store } from "../../state/store.js" */
import { html, nothing } from "lit/html.js";
import { cancelOrder, resolve } from "../../state/data/load.js";
import { isOwnData, orderIn, setData } from "../../state/data/slice.js";
import { seek } from "../../state/playback.js";
import { axisNames, domainUnits, foundIn } from "../../state/sources.js";
import { END, isBusy } from "../../state/state.js";
import { isWide } from "../../state/status.js";
import { formatFixed, formatNumber, formatPower, plural, short, titleOf, toStep } from "../../ui/format.js";
import { pagedTable } from "../../ui/table.js";
import { button, when } from "../../ui/widgets.js";
import { EXPORTS, save } from "../share/exports.js";
import { figureOf, zoomTo } from "../stage/picture.js";
import { noteList, sentence } from "./fields.js";

/** @param {Store} store */
export function answer(store) {
  const { state } = store;
  const { stale, data, request } = state;
  const order = orderIn(state);
  if (!order && !isOwnData(request.draft.scene)) return nothing;
  // The last answer for the same file keeps its place, dimmed, so that no control moves under the hand.
  const found = data.refitted?.id === order?.id ? (stale ? state.found[0] : foundIn(state, 0)) : undefined;
  const isOld = stale || data.waiting !== null;
  return html`<div class="data-section">
    ${when(!order, () => html`<p class="data-name">${request.draft.scene.name}</p>`)}
    ${headline(store, isOld ? undefined : found?.report)}
    ${when(data.waiting && !stale, () => html`<p class="hint">The figure still shows ${found ? "the earlier answer" : state.scene.name || "the scene from before"}.</p>`)}
    ${when(
      found &&
        state.runs[0].setup.scene.samples.length ===
          (found.report.sources[0]?.position.length ?? state.scene.samples.length),
      () =>
        html`<div class="data-answer" ?inert=${isOld}>${details(store, /** @type {Report} */ (found?.report))}</div>`,
    )}
  </div>`;
}

/** The count of sources, or what stands between the user and it. @param {Store} store @param {Report} [report] */
function headline(store, report) {
  const { state } = store;
  const { task, waiting } = state.data;
  const isWorking = state.stale || isBusy(state);
  const count =
    report &&
    plural(report.sources.length, "source").replace(/^0/, "No") + (state.rival ? ", first pane" : "");
  const text = isWorking
    ? `${task?.text ?? (isBusy(state) ? "Solving" : "Refitting")}…`
    : (count ?? (waiting ? "Not solved yet" : "Not solved to the end"));
  // One button does both jobs, so that the focus stays when a click ends the one.
  const action = isWorking
    ? button({ label: "Cancel", hint: "Stop working on this file." }, () => cancelOrder(store))
    : button({ label: "Solve it", hint: "Find the sources with these settings." }, () =>
        waiting ? resolve(store) : seek(store, END),
      );
  const isIdle = !state.stale && !report;
  return html`<div class="row data-headline">
    <h2 class="data-name">${text}</h2>
    ${when(isWorking, () => html`<progress aria-label="Progress on your data"></progress>`)}
    ${when(isIdle && waiting, () => button({ label: "Discard", hint: "Go back to what the figure shows.", kind: "quiet" }, () => discard(store)))}
    ${isWorking || (isIdle && !waiting?.offers) ? action : nothing}
    ${when(report && !isWorking, () =>
      Object.entries(EXPORTS.Sources).map(([label, kind]) =>
        button(
          { label, name: `Save the sources as ${label}`, hint: "Save them as the command line prints them." },
          () => save(store, kind),
        ),
      ),
    )}
  </div>`;
}

/** @param {Store} store */
function discard(store) {
  setData(store, { waiting: null });
  store.set({ problem: null });
}

/** @param {Store} store @param {Report} report */
function details(store, report) {
  const { sources, outliers = [], fit, status, gap, objective, atoms } = report;
  const { runs, shown } = store.state;
  const [{ setup }] = runs;
  const axes = axisNames(setup).slice(0, setup.scene.samples.length);
  const ending = status === "converged" ? "Converged" : `Stopped early (${titleOf(status).toLowerCase()})`;
  const warnings = [
    status !== "converged" && `${ending}: these are the best sources so far.`,
    isWide(report) && "The gap is still wide, so sources may be missing or out of place.",
    fit.warning && sentence(fit.warning),
  ];
  const zoom = (/** @type {string} */ noun, /** @type {number} */ index, /** @type {number[]} */ position) =>
    zoomButton(store, `Zoom to ${noun} ${index + 1}`, setup.scene, position);
  return html`
    <p class="hint" title="Root mean square of data minus fit, over the noise. About 1 means that the model explains the data.">
      The residual is ${formatNumber(fit.residual, 3)} times the noise.</p>
    ${warnings.map((text) => when(text, () => html`<p class="data-warning"><strong>Warning.</strong> ${text}</p>`))}
    ${noteList(shown?.draft.origin?.estimates.notes)}
    ${pagedTable({
      name: "Sources",
      columns: [...axes, "height", ...(axes.length === 1 ? ["area"] : []), "σ"],
      count: sources.length,
      cells: (index) => [...sourceCells(sources[index]), zoom("source", index, sources[index].position)],
    })}
    ${when(
      outliers.length > 0,
      () => html`<details class="data-more">
      <summary>${plural(outliers.length, "outlier")}, left out of the fit</summary>
      ${pagedTable({
        name: "Outliers",
        columns: [...axes, "value"],
        count: outliers.length,
        cells: (index) => {
          const { position, value } = outliers[index];
          return [...position.map((x) => short(x, 7)), short(value, 5), zoom("outlier", index, position)];
        },
      })}
    </details>`,
    )}
    <details class="data-more">
      <summary>What is certified</summary>
      <p class="hint">${ending}: the solver's ${plural(atoms, "atom")} cost ${formatNumber(objective)}, and are proven to be within
        ${formatPower(gap)} of the best for ${report.certifies}. The figure's legend can show them. The sources, their widths and
        their errors (one standard deviation) come from a refit of the atoms, which is a heuristic.</p>
    </details>`;
}

/** A value over its error, both to the error's second digit. @param {number} value @param {number} [error] */
function measured(value, error) {
  if (!error) return short(value, 6);
  const decimals = Math.max(0, 1 - Math.floor(Math.log10(error)));
  const isPlain = decimals <= 5 && Math.abs(value) < 1e7;
  const [text, spread] = isPlain
    ? [value, error].map((x) => formatFixed(x, decimals))
    : [toStep(value, Math.max(error, Math.abs(value) / 1e5)), short(error, 2)];
  return html`${text}<small>± ${spread}</small>`;
}

/** @param {Source} source */
function sourceCells({ position, positionError, weight, weightError, area, areaError, sigma = [] }) {
  const [across, down] = sigma.map((width) => short(width));
  return [
    ...position.map((x, d) => measured(x, positionError?.[d])),
    measured(weight, weightError),
    ...(position.length === 1 ? [measured(area, areaError)] : []),
    html`${across}${when(down && down !== across, () => html`<small>× ${down}</small>`)}`,
  ];
}

/** @param {Store} store @param {string} label @param {Scene} scene @param {number[]} position */
const zoomButton = (store, label, scene, position) =>
  button({ label, icon: "zoom", kind: "quiet square" }, async (event) => {
    const { target } = event;
    setData(store, { picture: "frame" });
    await store.until(() => figureOf(store));
    zoomTo(store, domainUnits(scene, position), /** @type {Event} */ ({ target }));
  });
