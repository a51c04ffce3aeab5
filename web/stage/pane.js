/** @import { Context, Part } from "../element/context.js" */
/** @import { View } from "../figure/types.js" */
/** @import { Scene, Solver, Spike } from "../solver/types.js" */
/** @import { Run, State } from "../state/store.js" */
import { createControl } from "../controls/control.js";
import { SETTINGS } from "../controls/settings.js";
import { Figure } from "../figure/figure.js";
import { STEPS } from "../lesson/steps.js";
import { createReadout } from "../results/readout.js";
import { nameOf } from "../results/status.js";
import { onChange } from "../state/store.js";
import { h, show } from "../ui/dom.js";

/**
 * One figure with its readout and, beside a second pane, the settings in which the two differ.
 * @param {Context} context
 * @param {number} index
 * @returns {Part & {figure: Figure, draw: (state: State) => void}}
 */
export function createPane(context, index) {
  const { session } = context;
  const host = h("div", { class: "picture" });
  const figure = new Figure(host, {
    solver: questionsTo(() => session.solver(index)),
    onEdit: ({ patch, done }) => session.edit(patch, { live: !done }),
    onView(view) {
      drawn = view;
      session.store.set({ view });
    },
    onAnnounce: context.announce,
  });
  /** The view that the figure has, which must not be handed back to it in mid-flight. @type {View | null} */
  let drawn = null;

  // The style sheet decides whether the layout has a height to fill.
  const sizing = new ResizeObserver(() =>
    figure.configure({ fill: getComputedStyle(host).getPropertyValue("--fill").trim() === "1" }),
  );
  sizing.observe(host);

  const header = h("fieldset", {
    class: "pane-settings",
    "aria-label": `${["First", "Second"][index]} pane`,
  });
  const readout = createReadout(index);
  /** @type {Part[]} */
  let controls = [];

  const chooseControls = onChange((/** @type {string} */ fields) => {
    const differing = fields.split(" ");
    controls = SETTINGS.filter(({ path }) => differing.includes(path.split(".")[0])).map((setting) =>
      createControl(setting, context, index),
    );
    header.replaceChildren(...controls.map((control) => control.element));
    show(header, controls.length > 0);
  });
  const configure = onChange(
    (
      /** @type {State["hidden"]} */ hidden,
      /** @type {State["locked"]} */ locked,
      /** @type {string} */ label,
      /** @type {View["hidden"] | undefined} */ unexplained,
    ) =>
      figure.configure({
        label,
        editable: !locked.has("spikes"),
        zoomable: !locked.has("view"),
        // Until the lesson has explained every mark, the figure keeps its tools out of sight too.
        omit: unexplained ?? [],
        toolbar: !hidden.has("tools") && !unexplained,
        legend: !hidden.has("legend"),
      }),
  );
  const showRun = onChange(
    (
      /** @type {Run | undefined} */ run,
      /** @type {Scene | null} */ scene,
      /** @type {Spike[] | null} */ optimum,
    ) => figure.show({ setup: run?.setup ?? null, frame: run?.frame ?? null, scene, optimum }),
  );

  /** @param {State} state */
  function draw({ runs, scene, optimum, tab, accepted, view }) {
    const run = runs[index];
    const handlesFit =
      run?.setup.scene.samples.length === scene.samples.length &&
      run.setup.scene.kernel.type === scene.kernel.type;
    const showsOptimum = tab === "charts" && optimum?.draft === accepted;
    showRun(run, handlesFit ? scene : null, showsOptimum ? optimum.spikes : null);
    if (drawn !== view) figure.setView(view);
    drawn = view;
  }

  return {
    figure,
    draw,
    element: h("div", { class: "pane" }, header, host, readout.element),
    render(state) {
      const { runs, rival } = state;
      chooseControls(comparedFields(rival).join(" "));
      for (const part of [...controls, readout]) part.render(state);
      configure(
        state.hidden,
        state.locked,
        runs.length > 1 ? `The run with ${nameOf(runs, index)}` : "The run",
        state.tab === "lesson" ? STEPS[state.step].view?.hidden : undefined,
      );
      draw(state);
    },
    refreshTheme: () => figure.refreshTheme(),
    dispose() {
      sizing.disconnect();
      figure.dispose();
    },
  };
}

/**
 * @param {() => Promise<Solver>} solver
 * @returns {Pick<Solver, "certificate" | "curve" | "inspect">}
 */
function questionsTo(solver) {
  return {
    certificate: async (grid) => (await solver()).certificate(grid),
    curve: async (grid) => (await solver()).curve(grid),
    inspect: async (point) => (await solver()).inspect(point),
  };
}

/**
 * The scene's fields that each pane sets for itself. A method comes with its variants.
 * @param {State["rival"]} rival
 */
function comparedFields(rival) {
  const fields = Object.keys(rival ?? {});
  const algorithm = ["method", "selector", "search"];
  return fields.some((name) => algorithm.includes(name)) ? [...new Set([...algorithm, ...fields])] : fields;
}
