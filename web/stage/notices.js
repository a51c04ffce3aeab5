/** @import { Context, Part } from "../element/context.js" */
import { button, h, setAttribute, setText, show } from "../ui/dom.js";
import { formatCount } from "../ui/format.js";

/**
 * What lies over the picture: the loading bar, and a long solve's progress.
 * @param {Context} context
 * @returns {Part}
 */
export function createNotices({ session }) {
  const bar = h("progress", { "aria-label": "Loading the solver" });
  const loading = h("div", { class: "loading" }, h("span", {}, "Loading the solver…"), bar);

  const count = h("span");
  const working = h(
    "div",
    { class: "working" },
    count,
    button("Cancel", () => session.cancel()),
  );

  return {
    element: h("div", { class: "notices" }, loading, working),
    render({ phase, loaded, progress, runs }) {
      show(loading, phase !== "failed" && runs.length === 0 && !progress);
      setAttribute(bar, "value", loaded > 0 && loaded < 1 && loaded.toFixed(2));
      show(working, progress);
      const { iteration, vertices } = progress ?? {};
      setText(
        count,
        vertices ? `Solving: iteration ${iteration}, ${formatCount(vertices)} vertices` : "Solving…",
      );
    },
  };
}
