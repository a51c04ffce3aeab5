/** @import { Preset } from "../../solver/types.js" */
/** @import { Draft } from "../../state/draft.js" */
/** @import { Store } from "../../state/store.js" */
import { live } from "lit/directives/live.js";
import { html, nothing } from "lit/html.js";
import { edit, openPreset } from "../../state/actions.js";
import { isHidden, isUsable } from "../../state/parts.js";
import { SETTINGS } from "../../state/settings.js";
import { modeOf, openTabs } from "../../state/state.js";
import { plural } from "../../ui/format.js";
import { button, fold, when } from "../../ui/widgets.js";
import { control } from "./control.js";
import { sourcesTable, trueSources } from "./sources.js";
import { theorem } from "./theorem.js";

const INVITATION = {
  label: "New here? Take the lesson",
  hint: "From a blurred image to a proof, step by step.",
  kind: "link",
};

/**
 * The first tab: an example, the main settings and the answer, with the rest folded below.
 * @param {Store} store
 * @param {(event: Event) => void} startLesson
 */
export function explore(store, startLesson) {
  const { state } = store;
  /** @param {string} group @param {(rows: unknown[]) => unknown} wrap */
  function section(group, wrap) {
    const rows = SETTINGS.filter((setting) => setting.group === group).map((setting) =>
      control(store, setting),
    );
    return when(
      rows.some((row) => row !== nothing),
      () => wrap(rows),
    );
  }
  const { explaining } = state;
  const explain = button(
    {
      label: "Explain the settings",
      hint: "Show a line under each setting.",
      kind: "link",
      pressed: explaining,
    },
    () => store.set({ explaining: !explaining }),
  );
  const guessing = modeOf(state) === "guess";
  return html`<div class="explore" ?data-explaining=${explaining}>
    ${when(!isHidden(state, "presets"), () => presets(store, startLesson))}
    ${section("main", (rows) => html`<div class="main-settings">${rows}${ownGrid(store)}${explain}</div>`)}
    ${when(!isHidden(state, "sources"), () => sourcesTable(store))}
    ${when(!state.scene.measurements && !isHidden(state, "spikes") && !guessing, () => trueSources(store))}
    ${section("measurement", (rows) => fold("Measurement", rows))}
    ${section("solver", (rows) => fold("Problem and solver", rows))}
    ${when(!isHidden(state, "theorem") && !isHidden(state, "sources") && !guessing, () => theorem(store))}
  </div>`;
}

/** A starting partition has no control of its own, but must not act unseen. @param {Store} store */
function ownGrid(store) {
  const splits = store.state.scene.partition?.length ?? 0;
  const drop = {
    label: "Drop it",
    hint: "Start from a single cell again.",
    kind: "link",
    available: isUsable(store.state, "settings"),
  };
  return when(
    splits,
    () => html`<div class="row spread"><span>Starts from a grid of ${plural(splits, "split")}.</span>
    ${button(drop, () => edit(store, { partition: null }))}</div>`,
  );
}

/**
 * The picker of examples, with the line on what to notice.
 * @param {Store} store
 * @param {(event: Event) => void} startLesson
 */
function presets(store, startLesson) {
  const { state } = store;
  const all = state.catalog?.presets ?? [];
  const { draft } = state.shown ?? {};
  const preset = all.find(({ id }) => id === draft?.preset);
  const asked = state.request.draft;
  const value = draft && !asked.edited && all.some(({ id }) => id === asked.preset) ? asked.preset : "";
  const own = preset ? `${preset.title} (edited)` : draft ? draft.scene.name || "Your scene" : "Loading…";
  const option = (/** @type {Preset} */ { id, title }) =>
    html`<option value=${id} .selected=${live(id === value)}>${title}</option>`;
  const groups = [...new Set(all.map(({ group }) => group))].map(
    (name) =>
      html`<optgroup label=${name}>${all.filter(({ group }) => group === name).map(option)}</optgroup>`,
  );
  /** @param {{target: HTMLSelectElement}} event */
  const onPick = ({ target }) => openPreset(store, target.value, { visit: true });
  // The first option stands for a scene that is no preset, so that the one it came from can be picked again.
  return html`<div class="presets">
    <div class="row spread">
      <label class="heading" for="preset">Example</label>
      ${when(openTabs(state).includes("lesson"), () => button(INVITATION, startLesson))}
    </div>
    <select id="preset" name="preset" aria-describedby="notice" title="Scenes that each make one point."
      ?disabled=${!isUsable(state, "presets")} @change=${onPick}>
      <option value="" disabled hidden .selected=${live(!value)}>${own}</option>
      ${groups}
    </select>
    <p class="notice" id="notice">${preset && draft && stillTells(preset, draft) ? preset.notice : ""}</p>
  </div>`;
}

/**
 * An example's line is about its kind of problem and its methods, and outlasts a change of numbers alone.
 * @param {Preset} preset
 * @param {Draft} draft
 */
function stillTells(preset, draft) {
  const kind = (/** @type {Draft} */ { scene, rival }) =>
    [
      scene.samples.length,
      scene.kernel.type,
      scene.loss?.type ?? "squares",
      scene.method ?? "refine",
      Boolean(rival),
    ].join();
  return kind({ scene: preset.scene, rival: preset.compare }) === kind(draft);
}
