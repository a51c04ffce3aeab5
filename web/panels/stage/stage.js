/** @import { Overrides } from "../../state/draft.js" */
/** @import { State } from "../../state/state.js" */
/** @import { Store } from "../../state/store.js" */
import { html, nothing } from "lit/html.js";
import { showsStack } from "../../state/data/slice.js";
import { isHidden } from "../../state/parts.js";
import { cancel, isOver } from "../../state/playback.js";
import { SETTINGS } from "../../state/settings.js";
import { isFirstSight, modeOf, phaseOf } from "../../state/state.js";
import { statusIn, toneOf } from "../../state/status.js";
import { showsCharts } from "../../state/studies.js";
import { wordFor } from "../../state/words.js";
import { formatCount } from "../../ui/format.js";
import { button, when } from "../../ui/widgets.js";
import { charts } from "../charts.js";
import { stackStage } from "../data/stack.js";
import { control } from "../explore/control.js";
import { picture } from "./picture.js";
import { readout } from "./readout.js";
import { transport } from "./transport.js";

/** One pane or two, or the charts, over a line of commentary and the playback. @param {Store} store */
export function stage(store) {
  const { state } = store;
  if (showsStack(state)) return stackStage(store);
  const panes = state.rival ? [0, 1] : [0];
  const charted = state.chartsOnStage && showsCharts(state);
  return html`<div class="stage" lang=${state.guide.lang ?? nothing}>
    ${when(charted, () => charts(store, true))}
    <div class="panes" ?data-comparing=${panes.length > 1} ?data-charted=${charted}>
      ${panes.map((index) => pane(store, index, charted))}
    </div>
    ${commentary(store)} ${transport(store)} ${when(isLoading(state), () => loading(state))}
  </div>`;
}

/** @param {Store} store @param {number} index @param {boolean} charted */
function pane(store, index, charted) {
  const fields = comparedFields(store.state.rival);
  const settings = SETTINGS.filter(({ path }) => fields.includes(path.split(".")[0]));
  return html`<div class="pane">
    <fieldset class="pane-settings" aria-label="${["First", "Second"][index]} pane" ?hidden=${settings.length === 0}>
      ${settings.map((setting) => control(store, setting, index, `pane${index}`))}
    </fieldset>
    ${when(!charted, () => picture(store, index))} ${readout(store.state, index)}
  </div>`;
}

/**
 * The scene's fields that each pane sets for itself. A method comes with its variants.
 * @param {Overrides | null} rival
 */
function comparedFields(rival) {
  const fields = Object.keys(rival ?? {});
  const algorithm = ["method", "selector", "search"];
  return fields.some((name) => algorithm.includes(name)) ? [...algorithm, ...fields] : fields;
}

/**
 * A long solve's progress, or what the control at hand does, or else what the picture needs said.
 * @param {Store} store
 */
function commentary(store) {
  const { state } = store;
  const { progress, help, presenting } = state;
  const { iteration, vertices } = progress ?? {};
  const working = vertices
    ? `Solving: iteration ${iteration}, ${formatCount(vertices)} vertices`
    : "Solving…";
  const quiet = isHidden(state, "readout") && isHidden(state, "playback") && modeOf(state) === "watch";
  return html`<div class="commentary" ?hidden=${quiet && !progress}>
    <p>${progress ? working : (!presenting && !phaseOf(state) && help) || remark(state)}</p>
    ${when(progress, () => button(wordFor(state, "playback.cancel"), () => cancel(store)))}
  </div>`;
}

/** @param {State} state */
function remark(state) {
  const phase = phaseOf(state);
  if (phase) return wordFor(state, `phase.${phase}`).hint;
  const statuses = state.runs.map((_, pane) => statusIn(state, pane));
  const telling = modeOf(state) === "guess" || modeOf(state) === "split";
  const status = statuses.find(
    (word) => telling || (toneOf(word) === "warning" && !isHidden(state, "status")),
  );
  if (status) return wordFor(state, status).hint;
  if (isOver(state) && !state.finished) return wordFor(state, "playback.held").hint;
  return isFirstSight(state) ? wordFor(state, "stage.welcome").hint : "";
}

/** @param {State} state */
const isLoading = ({ engine, runs, progress }) => engine !== "failed" && runs.length === 0 && !progress;

/** @param {State} state */
const loading = ({ loaded }) =>
  html`<div class="loading">
    <span>Loading the solver…</span>
    <progress aria-label="Loading the solver"
      value=${loaded > 0 && loaded < 1 ? loaded.toFixed(2) : nothing}></progress>
  </div>`;
