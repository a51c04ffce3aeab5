// Turns the solver's atoms into the one answer, whatever changed the scene.

/** @import { State } from "../state.js" */
/** @import { Store } from "../store.js" */
import { haveEnded, isBusy, modeOf } from "../state.js";
import { isOwnData, setData } from "./slice.js";
import { documentOf, tableOf } from "./table.js";

/** @param {State} state */
const isRefittable = (state) =>
  haveEnded(state.runs) && modeOf(state) === "watch" && isOwnData(state.runs[0].setup.scene);

/** Whether what is on show is not yet the answer for the file that was asked for. @param {State} state */
function isStale(state) {
  const { data, request, shown, runs } = state;
  const isSolving = request.draft !== shown?.draft && request.draft.origin !== undefined;
  return Boolean(data.task) || isSolving || (isRefittable(state) && data.refitted?.runs !== runs);
}

/** Keeps `found` and `stale` up with the runs. @param {Store} store */
export function refitRuns(store) {
  store.subscribe((state) => isStale(state) !== state.stale && store.set({ stale: !state.stale }));
  store.watch(
    (state) =>
      !isBusy(state) && isRefittable(state) && state.data.refitted?.runs !== state.runs && [state.runs],
    async (signal, { runs, shown }) => {
      const origin = shown?.draft.origin;
      const refits = runs.map(async ({ setup, frame }, pane) => {
        const report = await (await store.solver(pane)).sources({ signal, curves: true });
        return {
          frame,
          report,
          table: tableOf(setup.scene, report, origin),
          json: documentOf(setup.scene, report, origin),
        };
      });
      const found = await Promise.all(refits).catch((error) => void (signal.aborted || store.report(error)));
      if (signal.aborted) return;
      store.set({ found: found ?? [] });
      setData(store, { refitted: { runs, id: origin?.id } });
    },
  );
}
