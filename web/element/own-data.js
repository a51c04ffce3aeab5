/** @import { DataPanel } from "../data/panel.js" */
/** @import { Context, Part } from "./context.js" */
import { createDataPanel } from "../data/panel.js";
import { END } from "../run/lane.js";
import { LazySolver } from "../run/lazy-solver.js";
import { haveEnded, isSettled, onChange } from "../state/store.js";

/**
 * Connects the own-data panel to the page.
 * @param {Context} context
 * @returns {Part & Pick<DataPanel, "open" | "paste">}
 */
export function createOwnData({ session, figures, zoomTo, announce }) {
  const solver = new LazySolver();
  const panel = createDataPanel({
    solver: () => solver.get(),
    scene: () => session.state.scene,
    async show(scene, { view, signal, onProgress } = {}) {
      const cancel = () => session.cancel();
      signal?.addEventListener("abort", cancel);
      const shown = await session.open({ draft: { scene, rival: null, preset: null }, view, onProgress });
      signal?.removeEventListener("abort", cancel);
      return shown;
    },
    async sources(options) {
      if (!haveEnded(session.state.runs)) await session.seek(END);
      return (await session.solver(0)).sources(options);
    },
    view: () => session.state.view,
    chooseRegion: () => figures()[0].chooseRegion(),
    zoomTo,
    announce,
  });
  const notify = onChange((/** @type {unknown} */ _draft) => panel.sceneChanged());

  return {
    element: panel.element,
    open: (file) => panel.open(file),
    paste: (text) => panel.paste(text),
    render(state) {
      if (isSettled(state) && haveEnded(state.runs)) notify(state.accepted);
    },
    dispose() {
      panel.dispose();
      solver.dispose();
    },
  };
}
