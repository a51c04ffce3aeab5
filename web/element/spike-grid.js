/** @import { GivenScene, Result, Scene } from "../solver/types.js" */
/** @import { Opening } from "../state/actions.js" */
/** @import { State } from "../state/state.js" */
import { nothing, render } from "lit/html.js";
import figureStyles from "../figure/figure.css";
import { FIGURE_NAMES } from "../panels/lesson/names.js";
import { isDragged } from "../panels/stage/picture.js";
import { open, openPreset } from "../state/actions.js";
import { parseScene } from "../state/draft.js";
import { start, stop } from "../state/engine.js";
import { followLink, watchLink } from "../state/follow-link.js";
import { createStore } from "../state/index.js";
import { closeLesson, openLesson } from "../state/lesson/actions.js";
import { PART_NAMES, partsOf } from "../state/parts.js";
import { END, START } from "../state/state.js";
import { currentResult } from "../state/status.js";
import { setAttribute } from "../ui/dom.js";
import { onChange } from "../ui/widgets.js";
import ownStyles from "./element.css";
import { listen } from "./intake.js";
import { followPresenting } from "./presenting.js";
import { workbench } from "./workbench.js";

/** @type {Record<string, Opening["at"]>} */
const STARTS = { play: "play", paused: START, end: END };

/**
 * In a drag the figure shows every answer, and the digits around it follow this often, which is faster
 * than they can be read. Laying them out for every frame leaves under 85% of frames fresh on two cores.
 */
const DIGITS_MS = 100;

/** One constructed sheet for all elements: a content security policy would refuse a style tag. */
const sheet = new CSSStyleSheet();
sheet.replaceSync(`${ownStyles}\n${figureStyles}`);

/** `<spike-grid>`, which docs/embedding.md describes. */
class SpikeGrid extends HTMLElement {
  static observedAttributes = ["preset", "scene", "link", "lesson", "hide", "lock", "theme"];

  #store = createStore(FIGURE_NAMES);
  #root = this.attachShadow({ mode: "open" });
  /** Aborted on removal. @type {AbortController | null} */
  #life = null;
  /** Whether a scene has been asked for, so that the default is not wanted. */
  #directed = false;
  /** The timer of a render that a drag has put off. */
  #due = 0;

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [sheet];
    this.#store.subscribe((state) => this.#life && this.#render(state));
    followPresenting(this, this.#root, this.#store);
    watchLink(this.#store, (detail, isVisit) =>
      this.dispatchEvent(Object.assign(new CustomEvent("linkchange", { detail }), { isVisit })),
    );
  }

  /** @returns {Scene} The newest, as a copy: changing it changes nothing until it is assigned. */
  get scene() {
    const { request, shown, scene } = this.#store.state;
    return structuredClone(request.draft === shown?.draft ? scene : request.draft.scene);
  }

  /** @param {GivenScene | string} value */
  set scene(value) {
    const store = this.#store;
    // A framework assigns this for a property that it has no value for yet.
    if (value === undefined) return;
    try {
      const scene = typeof value === "string" ? parseScene(value) : structuredClone(value);
      this.#directed = true;
      open(store, { draft: { scene }, at: this.#start() });
    } catch (error) {
      store.report(error);
    }
    // At once, so that whoever now waits for the end does not take the last scene's for it.
    this.#reflect();
  }

  /** @returns {Result | null} Of the first pane; null until there is one. */
  get result() {
    return structuredClone(currentResult(this.#store.state));
  }

  /** @returns {object | null} The file of the lesson in the Lesson tab, as a copy. */
  get lesson() {
    return structuredClone(this.#store.state.course.lesson?.file ?? null);
  }

  /** @param {object | string | null} value The file, or its URL. */
  set lesson(value) {
    if (value === undefined) return;
    if (value === null || value === "") closeLesson(this.#store);
    else openLesson(this.#store, value);
    this.#directed ||= Boolean(value);
    this.#reflect();
  }

  connectedCallback() {
    this.#adoptEarly("scene");
    this.#adoptEarly("lesson");
    if (this.#life) return;
    const store = this.#store;
    if (!this.#directed && this.#start() !== undefined) followLink(store, "", this.#start());
    this.#life = new AbortController();
    const { signal } = this.#life;
    this.#render(store.state);
    listen(this, this.#root, store, signal);

    const sight = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      sight.disconnect();
      start(store);
    });
    sight.observe(this);
    signal.addEventListener("abort", () => sight.disconnect());
  }

  disconnectedCallback() {
    this.#life?.abort();
    this.#life = null;
    this.#forgetDue();
    render(nothing, this.#root);
    stop(this.#store);
    this.#store.set({ presenting: false, sharing: null });
  }

  /** @param {string} name @param {string | null} _old @param {string | null} value */
  attributeChangedCallback(name, _old, value) {
    const store = this.#store;
    if (name === "theme") store.set({ theme: value });
    if (name === "hide" || name === "lock") this.#setParts(name);
    if (name === "lesson" && value === null) closeLesson(store);
    // React writes an object so, on an element that is not defined yet.
    if (value === null || value === "[object Object]") return;
    // By way of the prototype, since a value assigned early may still hide the accessor.
    if (name === "scene" || name === "lesson") Reflect.set(SpikeGrid.prototype, name, value, this);
    if (name === "link") followLink(store, value, this.#start());
    if (name === "preset") openPreset(store, value, { at: this.#start() });
    this.#directed ||= name === "link" || name === "preset";
  }

  /** @param {"hide" | "lock"} changed */
  #setParts(changed) {
    const names = (/** @type {string} */ list) =>
      this.getAttribute(list)
        ?.split(/[\s,]+/)
        .filter(Boolean) ?? [];
    this.#store.set({ parts: partsOf(names("hide"), names("lock")) });
    const known = PART_NAMES[changed];
    const unknown = names(changed).find((name) => !known.includes(name));
    if (unknown)
      this.#store.report({
        message: `${changed}: “${unknown}” is not one of ${known.join(", ")}`,
        field: changed,
      });
  }

  /** Where the first scene's run begins, if the host has said. */
  #start() {
    return this.#store.state.shown ? undefined : STARTS[this.getAttribute("start") ?? ""];
  }

  /**
   * A value assigned before this class was defined sits on the element and hides the accessor, or
   * is among the props that React keeps there.
   * @param {string} name
   */
  #adoptEarly(name) {
    const props = Object.keys(this).find((key) => key.startsWith("__reactProps$"));
    const isReacts = props && this.getAttribute(name) === "[object Object]";
    if (!isReacts && !Object.hasOwn(this, name)) return;
    const value = isReacts ? Object(Reflect.get(this, props))[name] : Reflect.get(this, name);
    if (isReacts) this.removeAttribute(name);
    Reflect.deleteProperty(this, name);
    Reflect.set(this, name, value);
  }

  /** @param {State} state */
  #render(state) {
    if (isDragged(this.#store)) this.#due ||= window.setTimeout(() => this.#renderPanels(), DIGITS_MS);
    else this.#renderPanels();
    this.#reflect();
    if (state.runs.length > 0) this.#fireChange(state.runs);
    this.#fireError(state.problem);
  }

  #renderPanels() {
    this.#forgetDue();
    render(workbench(this.#store), this.#root);
  }

  #forgetDue() {
    clearTimeout(this.#due);
    this.#due = 0;
  }

  #reflect() {
    setAttribute(this, "status", currentResult(this.#store.state)?.status);
  }

  #fireChange = onChange((/** @type {State["runs"]} */ _runs) =>
    this.dispatchEvent(new Event("change", { bubbles: true })),
  );

  #fireError = onChange((/** @type {State["problem"]} */ problem) => {
    if (problem)
      this.dispatchEvent(
        new CustomEvent("error", { detail: { message: problem.message, field: problem.field } }),
      );
  });
}

// Two copies of the script on one page must not clash.
export function defineSpikeGrid() {
  if (!customElements.get("spike-grid")) customElements.define("spike-grid", SpikeGrid);
}
