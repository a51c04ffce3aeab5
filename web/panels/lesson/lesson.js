/** @import { Lesson, Step } from "../../state/lesson/course.js" */
/** @import { Store } from "../../state/store.js" */
import { keyed } from "lit/directives/keyed.js";
import { live } from "lit/directives/live.js";
import { html, nothing } from "lit/html.js";
import { open } from "../../state/actions.js";
import { openLesson, openStep, returnToOwn, stepOpening, turn } from "../../state/lesson/actions.js";
import { isOnStep, isOwnWork, stepOf } from "../../state/lesson/course.js";
import { isOurs, SHELF } from "../../state/lesson/shelf.js";
import { lessonWord } from "../../state/lesson/words.js";
import { isHidden, isLocked } from "../../state/parts.js";
import { openTabs } from "../../state/state.js";
import { button, effect, when } from "../../ui/widgets.js";
import { prose } from "./prose.js";
import { task } from "./task.js";

/** The Lesson tab. @param {Store} store @param {(event: Event) => void} explore Leaves it for that tab. */
export function lessonPanel(store, explore) {
  const { state } = store;
  const { lesson, lit, kept } = state.course;
  const step = stepOf(state);
  if (!lesson || !step) return html`<p class="hint">Loading the lesson…</p>`;

  const returning = () =>
    button({ ...lessonWord(state, "lesson.return"), kind: "link" }, () => returnToOwn(store));
  return html`<div class="lesson" lang=${lesson.lang ?? nothing} dir=${directionOf(lesson)} data-lit=${lit.join(" ")}
    ${effect([step], (panel) => queueMicrotask(() => turnPage(panel, lesson)))}>
    <div class="lesson-page" tabindex="0" role="group" aria-labelledby="lesson-title">
      <div class="row spread lesson-top">${picker(store, lesson)} ${when(kept && isOnStep(state), returning)}</div>
      <h2 id="lesson-title" aria-live="polite">${step.title}</h2>
      ${keyed(step, page(store, step))}
    </div>
    ${turning(store, lesson, explore)}
  </div>`;
}

/**
 * Readies the panel for a new step, once it is in the page.
 * @param {HTMLElement} panel
 * @param {Lesson} lesson
 */
function turnPage(panel, { styles }) {
  const root = panel.getRootNode();
  if (!(root instanceof ShadowRoot)) return;
  if (!root.adoptedStyleSheets.includes(styles))
    root.adoptedStyleSheets = [styles, ...root.adoptedStyleSheets];
  panel.querySelector(".lesson-page")?.scrollTo(0, 0);
  // An embed leaves its host's scroll alone.
  if (root.host.hasAttribute("page") && getComputedStyle(panel).getPropertyValue("--screenful"))
    scrollBy(0, panel.getBoundingClientRect().bottom - innerHeight);
}

/** @param {Lesson} lesson */
function directionOf({ dir, lang }) {
  const locale = Object(lang && new Intl.Locale(lang));
  return dir ?? (locale.getTextInfo?.() ?? locale.textInfo)?.direction ?? "auto";
}

/**
 * A step's text or, while the figure shows something else, the offer of its scene.
 * @param {Store} store
 * @param {Step} step
 */
function page(store, step) {
  const { state } = store;
  if (isOnStep(state)) return html`${prose(store, step.text)} ${task(store, step)}`;
  if (state.request !== state.shown && state.request.along.course) return nothing;
  /** @param {Event} event */
  function show({ target }) {
    /** @type {HTMLElement | null} */ (/** @type {Element} */ (target).closest(".lesson-page"))?.focus();
    openStep(store, state.step);
  }
  return html`<div class="task">
    ${when(isOwnWork(state.request.draft), () => html`<p>${lessonWord(state, "lesson.away").label}</p>`)}
    ${button({ ...lessonWord(state, "lesson.show"), kind: "primary" }, show)}
  </div>`;
}

/** Our lessons, after the one that was given. @param {Store} store @param {Lesson} lesson */
function picker(store, lesson) {
  const { state } = store;
  if (isHidden(state, "presets") || isLocked(state, "presets"))
    return html`<p class="hint">${lesson.title}</p>`;
  const { given } = state.course;
  const current = isOurs(lesson.address) ? lesson.address : "";
  const option = (/** @type {string} */ value, /** @type {string} */ title) =>
    html`<option value=${value} lang=${value ? "en" : nothing} .selected=${live(value === current)}>${title}</option>`;
  /** @param {{target: HTMLSelectElement}} event */
  const choose = ({ target: { value } }) =>
    value || !given ? openLesson(store, value) : open(store, stepOpening(store.state, given, 0));
  const { label, hint } = lessonWord(state, "lesson.picker");
  return html`<select name="lesson" aria-label=${label} title=${hint} @change=${choose}>
    ${given ? option("", given.title) : nothing} ${Object.entries(SHELF).map(([name, title]) => option(name, title))}
  </select>`;
}

/**
 * Back, a mark for each step, and Next.
 * @param {Store} store
 * @param {Lesson} lesson
 * @param {(event: Event) => void} explore
 */
function turning(store, { steps }, explore) {
  const { state } = store;
  const { step, course } = state;
  const isLast = step === steps.length - 1;
  const leaves = isLast && openTabs(state).includes("explore");
  const nameOf = (/** @type {number} */ index) =>
    `${lessonWord(state, "lesson.step", index + 1).label}: ${steps[index].title}`;
  const metCount = Object.keys(course.met).length;
  const goals = steps.filter(({ goal }) => goal).length;
  return html`<div class="lesson-turn">
    ${button({ ...lessonWord(state, "lesson.back"), available: step > 0 }, () => turn(store, -1))}
    <label class="lesson-place" .style=${`--done: ${(step + 1) / steps.length}`}>
      <span aria-hidden="true" dir="ltr">${step + 1} / ${steps.length}${metCount > 0 ? ` · ✓ ${metCount} / ${goals}` : ""}</span>
      <select name="step" aria-label=${lessonWord(state, "lesson.step").label.trim()}
        @change=${(/** @type {{target: HTMLSelectElement}} */ { target }) => openStep(store, target.selectedIndex)}>
        ${steps.map((_, index) => html`<option .selected=${live(index === step)}>${nameOf(index)}${course.met[index] ? " ✓" : ""}</option>`)}
      </select>
    </label>
    ${button(
      {
        ...lessonWord(state, leaves ? "lesson.finish" : "lesson.next"),
        kind: "primary",
        available: leaves || !isLast,
      },
      (event) => (leaves ? explore(event) : turn(store, 1)),
    )}
  </div>`;
}
