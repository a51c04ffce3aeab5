// Everything that can be saved. Each is of the state on show, and beside a second pane there is a file for each.

/** @import { Charts } from "../../figure/charts/charts.js" */
/** @import { Store } from "../../state/store.js" */
import { announce } from "../../state/actions.js";
import { foundIn, sourcesTable } from "../../state/sources.js";
import { nameOf, resultOf } from "../../state/status.js";
import { csvBlob, download, fileStem, jsonBlob } from "../../ui/files.js";
import { button } from "../../ui/widgets.js";
import { figureOf } from "../stage/picture.js";

const HISTORY = /** @type {const} */ ([
  "iteration",
  "vertices",
  "candidates",
  "level",
  "objective",
  "lowerBound",
]);

/** @param {Store} store @param {number} pane */
const runIn = (store, pane) => store.state.runs[pane];

/** @param {"png" | "svg"} format */
const figureAs = (format) => (/** @type {Store} */ store, /** @type {number} */ pane) =>
  figureOf(store, pane)?.toBlob(format) ?? Promise.reject(new Error("The figure is not on show."));

/**
 * By what and format: the end of the file's name, and how to make it.
 * @satisfies {Record<string, Record<string, [string, (store: Store, pane: number) => Blob | Promise<Blob>]>>}
 */
export const EXPORTS = {
  Scene: { JSON: [".json", (store, pane) => jsonBlob(runIn(store, pane).setup.scene)] },
  Sources: {
    CSV: ["-sources.csv", ({ state }, pane) => csvBlob(sourcesTable(state, pane))],
    JSON: [
      "-result.json",
      ({ state }, pane) => jsonBlob(foundIn(state, pane)?.json ?? resultOf(state.runs[pane].frame)),
    ],
  },
  History: {
    CSV: [
      "-history.csv",
      (store, pane) =>
        csvBlob([
          [...HISTORY],
          ...runIn(store, pane).frame.history.map((row) => HISTORY.map((name) => row[name])),
        ]),
    ],
    JSON: [
      "-history.json",
      (store, pane) => {
        const { version, history } = runIn(store, pane).frame;
        return jsonBlob({ version, history });
      },
    ],
  },
  Figure: { PNG: [".png", figureAs("png")], SVG: [".svg", figureAs("svg")] },
};

/**
 * @param {Store} store
 * @param {[string, (store: Store, pane: number) => Blob | Promise<Blob>]} kind One of `EXPORTS`.
 */
export async function save(store, [suffix, make]) {
  const { runs } = store.state;
  for (const [pane, { setup }] of runs.entries()) {
    const name = fileStem(
      runs.length > 1 ? `${setup.scene.name ?? ""} ${nameOf(runs, pane)}` : setup.scene.name,
    );
    await offer(store, name + suffix, () => make(store, pane));
  }
}

/** @param {Store} store @param {string} name @param {() => Blob | Promise<Blob>} make */
export async function offer(store, name, make) {
  try {
    download(name, await make());
    announce(store, `Saved ${name}.`);
  } catch (error) {
    store.report(error);
  }
}

/**
 * @param {Store} store
 * @param {(() => Charts | undefined) | undefined} drawn Undefined while there are none.
 */
export const saveChartsButtons = (store, drawn) =>
  /** @type {const} */ (["png", "svg"]).map((format) => {
    const label = format.toUpperCase();
    return button(
      {
        label,
        name: `Export the charts as ${label}`,
        hint: `Save the charts as ${label}.`,
        available: drawn,
      },
      () => {
        const charts = drawn?.();
        if (charts)
          offer(store, `${fileStem(store.state.scene.name)}-charts.${format}`, () => charts.toBlob(format));
      },
    );
  });
