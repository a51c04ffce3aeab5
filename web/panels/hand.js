/** @import { Mode, State } from "../state/state.js" */
/** @import { Store } from "../state/store.js" */
import { live } from "lit/directives/live.js";
import { html, nothing } from "lit/html.js";
import { setMode } from "../state/hand.js";
import { isLocked, isUsable } from "../state/parts.js";
import { MODES, modeOf } from "../state/state.js";
import { wordFor } from "../state/words.js";
import { formatCount, formatPower, titleOf } from "../ui/format.js";
import { when } from "../ui/widgets.js";

/** @type {Record<Mode, [title: string, about: string]>} */
const WAYS = {
  watch: ["Watch the solver", "It does all the work, and you change the problem."],
  guess: [
    "Place the sources",
    "The truth is hidden. Explain the data with sources of your own, and bring your cost down to the proven floor.",
  ],
  split: [
    "Split the cells",
    "You choose where the grid gets finer. Close the gap with fewer vertices than the selectors need.",
  ],
  phases: ["Take an iteration apart", "Step through its three phases: solve, bound, split."],
};

/** The tab in which the user takes the algorithm's place. @param {Store} store */
export function handPanel(store) {
  const { state } = store;
  /** @param {Mode} mode */
  function way(mode) {
    const reason = obstacle(state, mode);
    return html`<label class="way">
      <input type="radio" name="mode" value=${mode} .checked=${live(mode === state.request.mode)}
        ?disabled=${Boolean(reason)} @change=${() => setMode(store, mode)}>
      <strong>${WAYS[mode][0]}</strong> <span class="hint">${reason ?? WAYS[mode][1]}</span>
    </label>`;
  }
  return html`<div class="stack">
    <fieldset class="stack ways" aria-label="Who does the work"
      ?disabled=${!isUsable(state, "mode") || !state.shown}>${MODES.map(way)}</fieldset>
    ${when(modeOf(state) === "split", () => scores(state))}
  </div>`;
}

/** Why a mode cannot be taken up, if it cannot. @param {State} state @param {Mode} mode */
function obstacle(state, mode) {
  const { constraint, method } = state.scene;
  if (mode === "guess" && constraint === "probability") return "Not while the weights must sum to 1.";
  if ((mode === "split" || mode === "phases") && method !== "refine" && isLocked(state, "method"))
    return "Only with the method Refine.";
}

/** The user's grid, against the first of each selector's that proves as much. @param {State} state */
export function scores(state) {
  const [{ frame, setup }] = state.runs;
  /** @param {"caption" | "who" | "vertices" | "gap" | "you" | "over"} key */
  const say = (key, value = "") => wordFor(state, `scores.${key}`).label.replace("{}", value);
  /** @param {string} who @param {string} vertices @param {number} gap */
  const row = (who, vertices, gap) =>
    html`<tr><th scope="row">${who}</th><td>${vertices}</td><td>${formatPower(gap)}</td></tr>`;
  const rows = state.scores.map(({ selector, history }) => {
    const match = history.find(
      ({ objective, lowerBound }) => objective - lowerBound <= frame.gap * (1 + 1e-9),
    );
    const shown = match ?? history.at(-1);
    if (!shown) return nothing;
    const vertices = formatCount(shown.vertices);
    return row(
      titleOf(selector),
      match ? vertices : say("over", vertices),
      shown.objective - shown.lowerBound,
    );
  });
  const you = say("you", titleOf(setup.scene.selector));
  const heads = [say("who"), say("vertices"), say("gap")].map((head) => html`<th scope="col">${head}</th>`);
  return html`<table class="scores">
    <caption class="heading">${say("caption")}</caption>
    <thead><tr>${heads}</tr></thead>
    <tbody>${row(you, formatCount(frame.history[0]?.vertices ?? 0), frame.gap)}${rows}</tbody>
  </table>`;
}
