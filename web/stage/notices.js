/** @import { Context, Part } from "../element/context.js" */
import { button, h, setAttribute, setText, show } from "../ui/dom.js";
import { capitalise, formatCount } from "../ui/format.js";
import { iconButton } from "../ui/icons.js";

/**
 * What lies over the picture: the loading bar, a long solve's progress, and what went wrong.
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

  const message = h("p", { role: "alert" });
  const retry = button("Try again", () => {
    session.store.set({ problem: null });
    session.start();
  });
  const dismiss = iconButton("close", "Dismiss", () => session.store.set({ problem: null }));
  const trouble = h("div", { class: "trouble" }, message, retry, dismiss);

  return {
    element: h("div", { class: "notices" }, loading, working, trouble),
    render({ phase, loaded, progress, problem, runs }) {
      show(loading, phase !== "failed" && runs.length === 0 && !progress);
      setAttribute(bar, "value", loaded > 0 && loaded < 1 && loaded.toFixed(2));
      show(working, progress);
      const { iteration, vertices } = progress ?? {};
      setText(
        count,
        vertices ? `Solving: iteration ${iteration}, ${formatCount(vertices)} vertices` : "Solving…",
      );
      show(trouble, problem);
      // A message that starts with a field's name keeps that name's spelling.
      setText(message, problem?.field ? problem.message : capitalise(problem?.message ?? ""));
      show(retry, phase === "failed");
      show(dismiss, phase !== "failed");
    },
  };
}
