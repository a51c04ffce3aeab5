// What is measured only while someone looks at it.

/** @import { State } from "./state.js" */
/** @import { Store } from "./store.js" */
import { isSettled, modeOf, tabOf } from "./state.js";

/** The studies of the runs on show, once there are some. @param {State} state */
export const studiesOf = ({ measured, shown }) => (measured?.draft === shown?.draft ? measured : null);

/** Whether charts are on show. They would give away the answer to a guess. @param {State} state */
export const showsCharts = (state) =>
  (tabOf(state) === "charts" || state.chartsOnStage) && modeOf(state) !== "guess";

/** Measuring a run takes far longer than solving it, so it has a solver of its own. @param {Store} store */
export function measureRuns(store) {
  store.watch(
    (state) => showsCharts(state) && !state.dragging && state.shown && [state.shown.draft],
    async (signal, state) => {
      if (!state.shown || studiesOf(state)) return;
      const { draft } = state.shown;
      try {
        const solver = await store.solver("study");
        const studies = [];
        for (const { setup } of state.runs) {
          signal.throwIfAborted();
          const [, study] = await Promise.all([solver.configure(setup.scene), solver.study({ signal })]);
          studies.push(study);
        }
        store.set({ measured: { draft, studies } });
      } catch (error) {
        if (!signal.aborted) store.set({ measured: { draft, error: Object(error).message } });
      }
    },
  );
}

/** The theorem's assumption is about the optimum, so only a finished run is examined. @param {Store} store */
export function examineAnswers(store) {
  store.watch(
    (state) => state.examining && state.finished && isSettled(state) && [state.runs[0].frame],
    async (signal, { runs: [{ frame }] }) => {
      const solver = await store.solver(0);
      const outcome = await solver.degeneracy({ signal }).then(
        (report) => ({ report }),
        (error) => ({ error: error.message }),
      );
      if (!signal.aborted) store.set({ degeneracy: { frame, ...outcome } });
    },
  );
}
