/** @import { Result, Scene } from "../solver/types.js" */
/** @import { Goal } from "../state/session.js" */
/** @import { State } from "../state/store.js" */

import { resultOf, statusOf } from "../results/status.js";
import { END, START } from "../run/lane.js";
import { parseScene } from "../share/files.js";
import { followLink } from "../share/follow-link.js";
import { presetOpening } from "../state/draft.js";
import { Session } from "../state/session.js";
import { onChange } from "../state/store.js";
import { setAttribute } from "../ui/dom.js";
import { watchLink } from "./link-watcher.js";
import { readParts } from "./parts.js";
import { styleSheet } from "./styles.js";
import { createWorkbench } from "./workbench.js";

/** @type {Record<string, Goal | undefined>} */
const STARTS = { play: "play", paused: START, end: END };

/** `<spike-grid>`, which docs/embedding.md describes. */
class SpikeGrid extends HTMLElement {
  static observedAttributes = ["preset", "scene", "link", "hide", "lock", "theme"];

  #session = new Session();
  #root = this.attachShadow({ mode: "open" });
  /** @type {ReturnType<typeof createWorkbench> | null} */
  #workbench = null;
  /** What to undo on removal. @type {(() => void)[]} */
  #cleanups = [];
  /** Whether a scene has been asked for, so that the default is not wanted. */
  #directed = false;

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [styleSheet()];
  }

  /** @returns {Scene} A copy: changing it changes nothing until it is assigned. */
  get scene() {
    return structuredClone(this.#session.scene);
  }

  /** @param {Scene | string} value */
  set scene(value) {
    this.#assign(value);
  }

  /** @returns {Result | null} Of the first pane; null until there is one. */
  get result() {
    const { state } = this.#session;
    const frame = state.runs[0]?.frame;
    return frame ? structuredClone({ ...resultOf(frame), status: statusOf(state, frame) }) : null;
  }

  connectedCallback() {
    this.#adoptEarlyScene();
    if (this.#workbench) return;
    const session = this.#session;
    if (!this.#directed && this.#start() !== undefined) followLink(session, "", this.#start());

    const workbench = createWorkbench(session, this.hasAttribute("page") ? document : this);
    this.#workbench = workbench;
    this.#root.append(workbench.element);
    workbench.render(session.state);

    const sight = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      sight.disconnect();
      session.start();
    });
    sight.observe(this);

    this.#cleanups = [
      session.store.subscribe((state) => this.#render(state)),
      watchLink(session.store, (link) => this.dispatchEvent(new CustomEvent("linkchange", { detail: link }))),
      () => sight.disconnect(),
      () => workbench.dispose(),
      () => session.stop(),
    ];
  }

  disconnectedCallback() {
    for (const cleanup of this.#cleanups.splice(0)) cleanup();
    this.#workbench = null;
  }

  /**
   * @param {string} name
   * @param {string | null} _old
   * @param {string | null} value
   */
  attributeChangedCallback(name, _old, value) {
    const session = this.#session;
    if (name === "theme") this.#workbench?.refreshTheme();
    if (name === "hide" || name === "lock") {
      const { parts, mistake } = readParts(name, value ?? "");
      session.store.set(name === "hide" ? { hidden: parts } : { locked: parts });
      if (mistake) session.report({ message: mistake, field: name });
    }
    if (value === null) return;
    if (name === "scene") this.#assign(value);
    if (name === "link") followLink(session, value, this.#start());
    if (name === "preset")
      session.openFrom(({ presets }) => ({
        ...presetOpening(presets, value),
        goal: this.#start() ?? "play",
      }));
    this.#directed ||= name === "link" || name === "preset";
  }

  /** @param {Scene | string} value */
  #assign(value) {
    const session = this.#session;
    try {
      const scene = typeof value === "string" ? parseScene(value) : structuredClone(value ?? null);
      this.#directed = true;
      session.open({ draft: { scene, rival: null, preset: null }, goal: this.#start() });
    } catch (error) {
      session.report(error);
    }
    // At once, so that whoever now waits for the end does not take the last scene's for it.
    this.#reflect(session.state);
  }

  /** Where the first scene's run begins, if the host has said. */
  #start() {
    if (this.#session.state.accepted) return undefined;
    return STARTS[this.getAttribute("start") ?? ""];
  }

  /** A scene assigned before this class was defined sits on the element, and hides the accessor. */
  #adoptEarlyScene() {
    if (!Object.hasOwn(this, "scene")) return;
    const { scene } = this;
    Reflect.deleteProperty(this, "scene");
    this.scene = scene;
  }

  /** @param {State} state */
  #render(state) {
    this.#workbench?.render(state);
    this.#reflect(state);
    if (state.runs.length > 0) this.#fireChange(state.runs);
    this.#fireError(state.problem);
  }

  /** @param {State} state */
  #reflect(state) {
    const frame = state.runs[0]?.frame;
    setAttribute(this, "status", frame && statusOf(state, frame));
  }

  #fireChange = onChange((/** @type {State["runs"]} */ _runs) =>
    this.dispatchEvent(new Event("change", { bubbles: true })),
  );

  #fireError = onChange((/** @type {State["problem"]} */ problem) => {
    if (problem) this.dispatchEvent(new CustomEvent("error", { detail: problem }));
  });
}

// Two copies of the script on one page must not clash.
export function defineSpikeGrid() {
  if (!customElements.get("spike-grid")) customElements.define("spike-grid", SpikeGrid);
}
