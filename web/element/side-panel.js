/** @import { Tab } from "../state/store.js" */
/** @import { Context, Part } from "./context.js" */
import { createExplore } from "../controls/explore.js";
import { createLesson, goToStep } from "../lesson/lesson.js";
import { createConvergence } from "../results/convergence.js";
import { openTabs, TABS } from "../state/store.js";
import { button, h, setAttribute, show, uniqueId } from "../ui/dom.js";
import { createOwnData } from "./own-data.js";

/** @type {Record<Tab, string>} */
const TITLES = { explore: "Explore", lesson: "Lesson", charts: "Charts", data: "Your data" };

/**
 * The tabs beside the picture. Each is built when first shown, and rendered only while it is.
 * @param {Context} context
 * @returns {Part & {focus: () => void, ownData: () => ReturnType<typeof createOwnData>}}
 */
export function createSidePanel(context) {
  const { session } = context;
  const makers = {
    explore: createExplore,
    lesson: createLesson,
    charts: createConvergence,
    data: createOwnData,
  };
  /** @type {Map<Tab, Part>} */
  const built = new Map();

  /** @param {Tab} tab */
  function select(tab) {
    const { tab: previous, step } = session.state;
    if (tab === previous) return;
    if (tab === "lesson") return goToStep(session, step);
    if (previous === "lesson") session.setView({ hidden: [] });
    session.store.set({ tab });
  }

  const tabs = TABS.map((tab) => {
    const [id, controls] = [uniqueId(), uniqueId()];
    return {
      tab,
      handle: button(TITLES[tab], () => select(tab), {
        class: "tab",
        role: "tab",
        id,
        "aria-controls": controls,
      }),
      sheet: h("div", {
        class: "tab-sheet",
        role: "tabpanel",
        id: controls,
        "aria-labelledby": id,
        tabindex: 0,
      }),
    };
  });

  /** Arrows move the focus and Enter selects, because the lesson changes the scene. @param {KeyboardEvent} event */
  function onkeydown(event) {
    const handles = tabs.map(({ handle }) => handle).filter((handle) => !handle.hidden);
    const at = handles.indexOf(/** @type {HTMLButtonElement} */ (event.target));
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % handles.length, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    handles.at(to)?.focus();
  }

  /** @param {Tab} tab */
  function partFor(tab) {
    const part = built.get(tab) ?? makers[tab](context);
    if (!built.has(tab)) tabs[TABS.indexOf(tab)].sheet.append(part.element);
    built.set(tab, part);
    return part;
  }

  const list = h(
    "div",
    { class: "tabs", role: "tablist", "aria-label": "Panels", onkeydown },
    ...tabs.map(({ handle }) => handle),
  );
  const element = h("div", { class: "side" }, list, ...tabs.map(({ sheet }) => sheet));

  return {
    element,
    focus: () => tabs[TABS.indexOf(session.state.tab)].handle.focus({ preventScroll: true }),
    ownData: () => /** @type {ReturnType<typeof createOwnData>} */ (partFor("data")),
    render(state) {
      const open = openTabs(state);
      const current = open.includes(state.tab) ? state.tab : open[0];
      show(element, current);
      for (const { tab, handle, sheet } of tabs) {
        show(handle, open.includes(tab));
        show(sheet, tab === current);
        setAttribute(handle, "aria-selected", String(tab === current));
        setAttribute(handle, "tabindex", tab === current ? 0 : -1);
      }
      if (current) partFor(current).render(state);
    },
    refreshTheme() {
      for (const part of built.values()) part.refreshTheme?.();
    },
    dispose() {
      for (const part of built.values()) part.dispose?.();
    },
  };
}
