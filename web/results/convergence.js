/** @import { Context, Part } from "../element/context.js" */
/** @import { Study } from "../solver/types.js" */
/** @import { Run, State } from "../state/store.js" */
import { Charts } from "../charts/charts.js";
import { LazySolver } from "../run/lazy-solver.js";
import { onChange } from "../state/store.js";
import { h, setAttribute, setText } from "../ui/dom.js";
import { nameOf } from "./status.js";

const ABOUT =
  "Errors are measured against the optimum, which λ sets apart from the true spikes, and before the polish. Click a chart to go to that iteration.";

/**
 * The charts of the scene on show. Measuring a run takes far longer than solving it, so this has a
 * solver of its own and waits until a gesture has ended.
 * @param {Context} context
 * @returns {Part}
 */
export function createConvergence({ session }) {
  const host = h("div", { class: "charts" });
  const note = h("p", { class: "hint" });
  const charts = new Charts(host, {
    onSeek: (iteration) => session.state.locked.has("playback") || session.seek(iteration),
  });
  const solver = new LazySolver();
  let measuring = new AbortController();
  /** @type {{draft: State["accepted"], studies: Study[]}} */
  let measured = { draft: null, studies: [] };

  const measure = onChange(async (/** @type {State["accepted"]} */ draft) => {
    measuring.abort();
    if (!draft) return;
    measuring = new AbortController();
    const { signal } = measuring;
    setText(note, "Measuring the run…");
    setAttribute(host, "aria-busy", "true");
    try {
      const studies = await study(session.state.runs, signal);
      signal.throwIfAborted();
      measured = { draft, studies };
      setText(note, ABOUT);
      setAttribute(host, "aria-busy", null);
      session.store.set({ optimum: { draft, spikes: studies[0].optimum.spikes } });
    } catch (error) {
      if (!signal.aborted) setText(note, `No charts for this scene. ${Object(error).message}`);
    }
  });

  /**
   * @param {Run[]} runs
   * @param {AbortSignal} signal
   */
  async function study(runs, signal) {
    const studies = [];
    for (const { setup } of runs) {
      const measurer = await solver.get();
      await measurer.configure(setup.scene);
      studies.push(await measurer.study({ signal }));
    }
    return studies;
  }

  const draw = onChange((/** @type {Run[]} */ runs, /** @type {Study[]} */ studies) => {
    const iteration = (/** @type {number} */ pane) => runs[pane].frame.history.at(-1)?.iteration ?? null;
    charts.show(
      studies.map((study, pane) => ({ label: nameOf(runs, pane), study, iteration: iteration(pane) })),
    );
  });

  return {
    element: h("div", { class: "stack" }, host, note),
    render({ accepted, dragging, runs }) {
      measure(dragging ? null : accepted);
      if (accepted && measured.draft === accepted) draw(runs, measured.studies);
    },
    refreshTheme: () => charts.refreshTheme(),
    dispose() {
      measuring.abort();
      solver.dispose();
      charts.dispose();
    },
  };
}
