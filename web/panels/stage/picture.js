// The figure draws for itself. This tells it the state, and turns its gestures into actions.

/** @import { Mark } from "../../figure/types.js" */
/** @import { Given, Grid } from "../../solver/types.js" */
/** @import { State } from "../../state/state.js" */
/** @import { Store } from "../../state/store.js" */
import { html } from "lit/html.js";
import { Figure } from "../../figure/figure.js";
import { announce, edit } from "../../state/actions.js";
import { sceneIn } from "../../state/draft.js";
import { guessOf, setGuess, split } from "../../state/hand.js";
import { isHidden, isLocked } from "../../state/parts.js";
import { foundIn } from "../../state/sources.js";
import { isFirstSight, modeOf, phaseOf } from "../../state/state.js";
import { nameOf } from "../../state/status.js";
import { showsCharts, studiesOf } from "../../state/studies.js";
import { mount, onChange } from "../../ui/widgets.js";

/** The examples whose point is how close two sources are. */
const ABOUT_RESOLUTION = ["close-pair", "opposite-signs", "fourier", "fourier-close"];

/** How much labels and lines grow for the back of a hall. */
export const HALL_SCALE = 1.6;

/** @type {WeakMap<Store, (Figure | undefined)[]>} */
const figures = new WeakMap();

/** A pane's figure, while it is on show. @param {Store} store @param {number} [pane] */
export const figureOf = (store, pane = 0) => figures.get(store)?.[pane];

/** Whether a handle of any figure is being dragged. @param {Store} store */
export const isDragged = (store) => figures.get(store)?.some((figure) => figure?.dragging) ?? false;

/**
 * Flies to a position of the unit domain.
 * @param {Store} store
 * @param {number[]} position
 * @param {Event} [event] The click that asked.
 */
export function zoomTo(store, position, event) {
  figureOf(store)?.zoomTo(position);
  // On a phone the panel lies below the picture. An embed leaves its host's scroll alone.
  const root = event?.target instanceof Element && event.target.getRootNode();
  if (root instanceof ShadowRoot && root.host.hasAttribute("page") && window === top)
    root.querySelector(".stage")?.scrollIntoView({ block: "nearest" });
}

/** @param {Store} store @param {number} pane */
export const picture = (store, pane) =>
  html`<div class="picture" ${mount((host) => connect(host, store, pane), store.state)}></div>`;

/**
 * Calls a function with the fields that differ from the last call's.
 * @template {object} T
 * @param {(changes: Partial<T>) => void} action
 */
export function withChanges(action) {
  /** @type {Record<string, unknown>} */
  let last = {};
  return (/** @type {Partial<T>} */ fields) => {
    const changes = Object.entries(fields).filter(([name, value]) => !(name in last) || last[name] !== value);
    last = fields;
    if (changes.length > 0) action(/** @type {Partial<T>} */ (Object.fromEntries(changes)));
  };
}

/** @param {HTMLElement} host @param {Store} store @param {number} pane */
function connect(host, store, pane) {
  const figure = new Figure(host, {
    solver: questionsTo(store, pane),
    onEdit({ patch, done }) {
      // A start belongs to the pane whose method has starts; all else is the scene's.
      edit(store, patch, { live: !done, pane: "startPoints" in patch ? pane : 0 });
    },
    onGuess: ({ spikes, done }) => setGuess(store, spikes, !done),
    onSplit: (points) => split(store, points),
    onView: (view) => store.set({ view }),
    onAnnounce: (text) => announce(store, text),
  });
  const onShow = figures.get(store) ?? [];
  figures.set(store, onShow);
  onShow[pane] = figure;

  // The style sheet decides whether the layout has a height to fill.
  const sizing = new ResizeObserver(() =>
    figure.configure({ fill: getComputedStyle(host).getPropertyValue("--fill").trim() === "1" }),
  );
  sizing.observe(host);

  const show = withChanges(figure.show.bind(figure));
  const configure = withChanges(figure.configure.bind(figure));
  const setView = onChange(figure.setView.bind(figure));
  const setTheme = onChange((/** @type {unknown} */ _theme) => figure.refreshTheme());
  const update = onChange((/** @type {State} */ state) => {
    configure(optionsIn(state, pane));
    show(contentIn(state, pane));
    setView(state.view);
    setTheme(state.theme);
  });
  // In a drag the panels around it are not rendered for every state.
  const unsubscribe = store.subscribe(update);
  return {
    update,
    dispose() {
      unsubscribe();
      sizing.disconnect();
      figure.dispose();
      if (onShow[pane] === figure) onShow[pane] = undefined;
    },
  };
}

/** @param {State} state @param {number} pane */
function contentIn(state, pane) {
  const { setup = null, frame = null } = state.runs[pane] ?? {};
  const scene = sceneIn(state, pane);
  const handlesFit =
    setup?.scene.samples.length === scene.samples.length && setup.scene.kernel.type === scene.kernel.type;
  return {
    setup,
    frame,
    scene: handlesFit ? scene : null,
    optimum: (showsCharts(state) && studiesOf(state)?.studies?.[pane]?.optimum.spikes) || null,
    phase: phaseOf(state),
    guess: modeOf(state) === "guess" ? guessOf(state) : null,
    found: foundIn(state, pane)?.report ?? null,
    stale: state.stale,
  };
}

/** @param {State} state @param {number} pane */
function optionsIn(state, pane) {
  const { runs, guide, shown, presenting } = state;
  const editable = !isLocked(state, "spikes");
  return {
    label: runs.length > 1 ? `The run with ${nameOf(runs, pane)}` : "The run",
    editable,
    zoomable: !isLocked(state, "view"),
    toolbar: !isHidden(state, "tools"),
    layers: !isHidden(state, "layers"),
    legend: !isHidden(state, "legend"),
    omit: /** @type {Mark[]} */ (guide.omit),
    highlight: /** @type {Mark[]} */ (guide.highlight),
    labels: guide.labels,
    cue: editable && isFirstSight(state),
    compact: runs.length > 1,
    scale: presenting ? HALL_SCALE : 1,
    splitting: modeOf(state) === "split",
    reveal: state.revealed,
    separation: ABOUT_RESOLUTION.includes(shown?.draft.preset ?? ""),
  };
}

/** What a figure asks as it zooms. @param {Store} store @param {number} pane */
function questionsTo(store, pane) {
  return {
    async certificate(/** @type {Given<Grid>} */ grid) {
      const solver = await store.solver(pane);
      const { shown } = store.state;
      if (shown?.mode !== "guess") return solver.certificate(grid);
      const { view } = await solver.judge(shown.draft.guess ?? [], { view: grid });
      return view?.values ?? new Float64Array();
    },
    curve: async (/** @type {Given<Grid>} */ grid) => (await store.solver(pane)).curve(grid),
    inspect: async (/** @type {Given<number[]>} */ point) => (await store.solver(pane)).inspect(point),
  };
}
