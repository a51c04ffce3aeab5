/** @import { State } from "../state/state.js" */
/** @import { Store } from "../state/store.js" */
import { html } from "lit/html.js";
import { Charts } from "../figure/charts/charts.js";
import { isLocked } from "../state/parts.js";
import { seek } from "../state/playback.js";
import { modeOf } from "../state/state.js";
import { nameOf } from "../state/status.js";
import { studiesOf } from "../state/studies.js";
import { button, mount, onChange, when } from "../ui/widgets.js";
import { saveChartsButtons } from "./share/exports.js";
import { HALL_SCALE, withChanges } from "./stage/picture.js";

const ABOUT =
  "Errors are measured against the optimum, which λ sets apart from the true sources. Click a chart to go to that iteration.";

/** @type {WeakMap<Store, Charts>} */
const drawn = new WeakMap();

/** The Charts tab. @param {Store} store */
export function chartsPanel(store) {
  const { state } = store;
  const { chartsOnStage } = state;
  if (modeOf(state) === "guess")
    return html`<p class="hint">The charts would give the answer away. They return when you are done guessing.</p>`;
  const { studies, error } = studiesOf(state) ?? {};
  const enlarge = {
    label: "Fill the stage",
    hint: "Show the charts in place of the figure.",
    pressed: chartsOnStage,
  };
  return html`<div class="stack">
    ${when(!chartsOnStage, () => charts(store, false))}
    <div class="row spread">
      ${button(enlarge, () => store.set({ chartsOnStage: !chartsOnStage }))}
      <div class="row">${saveChartsButtons(store, studies && (() => drawn.get(store)))}</div>
    </div>
    <p class="hint">${error ? `No charts for this scene. ${error}` : studies ? ABOUT : "Measuring the run…"}</p>
  </div>`;
}

/** The charts of the runs on show. @param {Store} store @param {boolean} fill */
export const charts = (store, fill) =>
  html`<div class="charts" aria-busy=${!studiesOf(store.state)?.studies}
    ${mount((host) => connect(host, store, fill), store.state)}></div>`;

/** @param {HTMLElement} host @param {Store} store @param {boolean} fill */
function connect(host, store, fill) {
  const charts = new Charts(host, {
    fill,
    onSeek: (iteration) => isLocked(store.state, "playback") || seek(store, iteration, { hold: true }),
    onView: (view) => store.set({ view }),
  });
  drawn.set(store, charts);
  const configure = withChanges(charts.configure.bind(charts));
  const setView = onChange(charts.setView.bind(charts));
  const setTheme = onChange((/** @type {unknown} */ _theme) => charts.refreshTheme());
  const show = onChange((/** @type {State["runs"]} */ runs, /** @type {State["measured"]} */ measured) =>
    charts.show(
      (measured?.studies ?? []).map((study, pane) => {
        const { history, stage, gap, objective } = runs[pane].frame;
        const polished = stage === "polish" ? { gap, objective } : undefined;
        const iteration = history.at(-1)?.iteration ?? null;
        return {
          label: nameOf(runs, pane),
          study,
          iteration,
          polished,
          polish: runs[pane].setup.scene.polish,
        };
      }),
    ),
  );
  return {
    update(/** @type {State} */ state) {
      configure({ scale: state.presenting ? HALL_SCALE : 1, labels: state.guide.labels });
      setView(state.view);
      setTheme(state.theme);
      if (studiesOf(state)) show(state.runs, state.measured);
    },
    dispose: () => charts.dispose(),
  };
}
