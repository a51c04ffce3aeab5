/** @import { Tab } from "../state/state.js" */
/** @import { Store } from "../state/store.js" */
import { cache } from "lit/directives/cache.js";
import { html, nothing } from "lit/html.js";
import { openTabs, tabOf } from "../state/state.js";
import { effect } from "../ui/widgets.js";
import { chartsPanel } from "./charts.js";
import { dataPanel } from "./data/data.js";
import { explore } from "./explore/explore.js";
import { handPanel } from "./hand.js";
import { lessonPanel } from "./lesson/lesson.js";

/** @type {Record<Tab, {title: string, hint: string, render: (store: Store) => unknown}>} */
const PANELS = {
  explore: {
    title: "Explore",
    hint: "Examples, settings, and the sources as numbers.",
    render: (store) => explore(store, (event) => selectTab(store, "lesson", event)),
  },
  lesson: {
    title: "Lesson",
    hint: "From a blurred image to a proof, step by step.",
    render: (store) => lessonPanel(store, (event) => selectTab(store, "explore", event)),
  },
  hand: { title: "By hand", hint: "Be the algorithm: place sources, or split cells.", render: handPanel },
  charts: { title: "Charts", hint: "How the run converges.", render: chartsPanel },
  data: {
    title: "Your data",
    hint: "Find the sources in a signal or an image of your own.",
    render: dataPanel,
  },
};

/**
 * @param {Store} store
 * @param {Tab} tab
 * @param {Event} [event] From a control that is going away, whose focus the tab then takes.
 */
export function selectTab(store, tab, event) {
  const side = event?.target instanceof Element && event.target.closest(".side");
  if (side)
    /** @type {HTMLElement | null} */ (side.querySelector(`#tab-${tab}`))?.focus({ preventScroll: true });
  store.set({ tab, chartsOnStage: store.state.chartsOnStage && tab === "charts" });
}

/**
 * Arrows move the focus and Enter selects, because a tab may change the scene.
 * @param {KeyboardEvent & {currentTarget: HTMLElement}} event
 */
function moveFocus(event) {
  const handles = [...event.currentTarget.querySelectorAll("button")];
  const at = handles.indexOf(/** @type {HTMLButtonElement} */ (event.target));
  const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % handles.length, Home: 0, End: -1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  handles.at(to)?.focus();
}

/** The tabs beside the picture. Only the one on show is rendered. @param {Store} store */
export function sidePanel(store) {
  const current = tabOf(store.state);
  if (!current) return nothing;
  const handle = (
    /** @type {Tab} */ tab,
  ) => html`<button type="button" class="tab" role="tab" id="tab-${tab}" title=${PANELS[tab].hint}
    aria-controls="tab-sheet" aria-selected=${tab === current} tabindex=${tab === current ? 0 : -1}
    @click=${() => selectTab(store, tab)}>${PANELS[tab].title}</button>`;
  return html`<div class="side">
    <div class="tabs" role="tablist" aria-label="Panels" @keydown=${moveFocus}>${openTabs(store.state).map(handle)}</div>
    <div class="tab-sheet" id="tab-sheet" role="tabpanel" aria-labelledby="tab-${current}" tabindex="0"
      ${effect([current], (sheet) => sheet.scrollTo(0, 0))}>${cache(PANELS[current].render(store))}</div>
  </div>`;
}
