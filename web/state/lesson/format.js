// The lesson file, which docs/lessons.md describes.

/** @import { Catalog, Scene, Solver } from "../../solver/types.js" */
/** @import { Draft } from "../draft.js" */
/** @import { FigureNames, Lesson, Step } from "./course.js" */
/** @import { Rule } from "./rules.js" */
import { burdenOf, override, presetDraft, scenesOf } from "../draft.js";
import { PART_NAMES } from "../parts.js";
import { SETTINGS } from "../settings.js";
import { MODES, PHASES, START } from "../state.js";
import { WORDS } from "../words.js";
import { QUANTITIES } from "./goals.js";
import { Fault, fields, flag, list, nullOr, number, object, oneOf, rule, text } from "./rules.js";
import { LESSON_WORDS } from "./words.js";

const VERSION = 1;
const MAX_STEPS = 100;
const MAX_LINE = 300;
const MAX_TEXT = 20_000;

/** A term can stand for these entries of the readout, as well as for marks. */
export const READOUT_TERMS = ["floor", "gap", "cost"];

/**
 * Checks a file, all but its scenes, and typesets its texts.
 * @param {unknown} file
 * @param {Catalog} catalog
 * @param {FigureNames} figure
 * @returns {Promise<Lesson>} Rejects with a Fault.
 */
export async function parseLesson(file, catalog, figure) {
  const { styles, typeset } = await import("./typeset.js");
  const line = text(MAX_LINE);
  const term = oneOf([...figure.marks, ...READOUT_TERMS]);
  /** @type {Rule} */
  function prose(value) {
    const joined =
      Array.isArray(value) && value.every((each) => typeof each === "string") ? value.join("\n\n") : value;
    return typeset(joined === "" ? "" : String(text(MAX_TEXT)(joined)), term);
  }
  const marks = list(oneOf(figure.marks));
  const shared = {
    hide: list(oneOf(PART_NAMES.hide.filter((name) => name !== "lesson" && name !== "panel"))),
    lock: list(oneOf(PART_NAMES.lock)),
    labels: fields(eachBy(labelKeys(figure), line), [], "docs/lessons.md lists the labels"),
  };
  const step = fields(
    {
      title: line,
      ...eachBy(["text", "task", "hint", "success"], prose),
      preset: oneOf(catalog.presets.map(({ id }) => id)),
      scene: object,
      compare: nullOr(object),
      mode: oneOf(MODES),
      guess: list(fields({ position: list(coordinate, 1, 3), weight: number }, ["position", "weight"])),
      at: rule('an iteration from −1, "play" or "end"', (at) =>
        Number.isInteger(at) ? at >= START : at === "play" || at === "end",
      ),
      phase: oneOf(PHASES),
      view: viewRule(figure),
      charts: flag,
      marks,
      omit: marks,
      controls: list(oneOf([...SETTINGS.map(({ id }) => id), "scores"])),
      goal,
      ...shared,
    },
    ["title", "text"],
  );
  const version = rule(`${VERSION}, which is what this release reads`, (value) => value === VERSION);
  const lesson = {
    version,
    title: line,
    lang,
    dir: oneOf(["ltr", "rtl"]),
    steps: list(step, 1, MAX_STEPS),
    ...shared,
  };
  // The version goes first: a later one would otherwise be refused for some field that it adds.
  fields({ version })({ version: Object(file).version ?? VERSION });
  return { ...Object(fields(lesson, ["title", "steps"])(file)), file, styles };
}

/** @param {readonly string[]} names @param {Rule} check */
const eachBy = (names, check) => Object.fromEntries(names.map((name) => [name, check]));

/** @param {FigureNames} figure */
function labelKeys(figure) {
  const words = [...Object.keys({ ...WORDS, ...LESSON_WORDS }), ...SETTINGS.map(({ id }) => `setting.${id}`)];
  return [...figure.labels, ...words, ...words.map((key) => `hint.${key}`)];
}

/** @param {FigureNames} figure */
const viewRule = (figure) =>
  fields({
    layer: oneOf(figure.layers),
    hidden: list(oneOf(figure.marks)),
    center: list(number, 1, 2),
    cut: nullOr(fields({ along: oneOf([0, 1]), at: number }, ["at"])),
    sliceAxis: oneOf([0, 1, 2]),
    chart: nullOr(oneOf(figure.charts)),
    abscissa: oneOf(figure.abscissas),
    ...eachBy(["zoom", "yaw", "pitch"], number),
    slice: nullOr(number),
    ...eachBy(["linear", "atoms"], flag),
  });

const coordinate = rule("a number from 0 to 1", (x) => Number.isFinite(x) && x >= 0 && x <= 1);

const lang = rule('a language tag, such as "fr" or "pt-BR"', (tag) => {
  try {
    return typeof tag === "string" && new Intl.Locale(tag);
  } catch {
    return false;
  }
});

/** @type {Rule} */
function range(value) {
  fields({ min: number, max: number })(value);
  const { min, max } = value;
  return rule("a min, a max, or both in that order", () => (min ?? max) <= (max ?? min))(value);
}

/** @type {Rule} */
function goal(value) {
  fields(eachBy(Object.keys(QUANTITIES), range))(value);
  return rule('a condition, such as {"gap": {"max": 0.01}}', () => Object.keys(value).length > 0)(value);
}

/** The scene that a step begins with. @param {Step} step @param {Catalog} catalog @returns {Draft} */
export function draftOf({ preset, scene, compare, mode = "watch", guess }, { presets }) {
  const base = preset ? presetDraft(presets, preset) : { scene: /** @type {Scene} */ ({}), rival: null };
  return {
    scene: override(base.scene, scene ?? {}),
    rival: compare === undefined && mode === "watch" ? base.rival : compare,
    preset: scene || compare !== undefined ? null : preset,
    guess,
  };
}

/**
 * Has the solver's validator check every step's scene, so that none fails in front of a class.
 * @param {Lesson} lesson
 * @param {Catalog} catalog
 * @param {Solver} solver
 */
export async function checkScenes({ steps }, catalog, solver) {
  for (const [index, step] of steps.entries()) {
    const draft = draftOf(step, catalog);
    const conflict = conflictIn(step, draft.scene);
    if (conflict) throw new Fault(conflict[1], ["steps", index, conflict[0]]);
    const [scene, rival] = scenesOf(draft);
    const guess = step.guess && { ...scene, spikes: step.guess };
    for (const [field, each] of Object.entries({ scene, compare: rival, guess })) {
      if (!each) continue;
      const burden = burdenOf(each);
      if (burden) throw new Fault(`asks for ${burden}, too much for a lesson`, ["steps", index, field]);
      await solver.validate(each).catch(({ message }) => {
        throw new Fault(message, ["steps", index, field]);
      });
    }
  }
}

/**
 * Fields that are each in order, but do not go together.
 * @param {Step} step
 * @param {Scene} scene
 * @returns {string[] | undefined} The field, and why.
 */
function conflictIn(step, { method = "refine", constraint }) {
  const { mode = "watch", goal = {} } = step;
  if (!step.preset && !step.scene) return ["scene", "is missing; a step needs a preset, a scene or both"];
  if (step.compare && mode !== "watch")
    return ["compare", `does not go with the mode ${mode}, which has one pane`];
  if (step.guess && mode !== "guess") return ["guess", "needs the mode guess"];
  if (step.phase && mode !== "phases") return ["phase", "needs the mode phases"];
  if (step.success && !step.goal) return ["success", "needs a goal"];
  if ((mode === "split" || mode === "phases") && method !== "refine")
    return ["mode", `${mode} needs the method refine`];
  if (mode !== "guess") return undefined;
  if (constraint === "probability") return ["mode", "guess does not go with the constraint probability"];
  if (step.charts) return ["charts", "would give a guess away"];
  if (goal.vertices || goal.iteration) return ["goal", "a guess has no vertices and no iterations"];
}

/** A Fault in words, such as "step 3, view.layer: must be …". @param {Fault} fault */
export function explain({ path, message }) {
  const join = (/** @type {Fault["path"]} */ keys) =>
    keys.map((key, i) => (typeof key === "number" ? `[${key}]` : i > 0 ? `.${key}` : key)).join("");
  const [, index, ...rest] = path;
  const inStep = path[0] === "steps" && typeof index === "number";
  const place = inStep ? [`step ${index + 1}`, join(rest)].filter(Boolean).join(", ") : join(path);
  return { message: place ? `${place}: ${message}` : message, field: join(["lesson", ...path]) };
}
