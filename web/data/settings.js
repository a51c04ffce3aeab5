/** @import { LocateOptions } from "../solver/data-types.js" */
/** @import { Choice } from "./fields.js" */
/** @import { DataHost } from "./panel.js" */
/** @import { DataState, Workflow } from "./workflow.js" */
import { fileUnits } from "../state/draft.js";
import { button, fold, h, setAvailable, setText, show } from "../ui/dom.js";
import { formatInput, formatNumber } from "../ui/format.js";
import { choiceField, noteList, numberField, rangeField } from "./fields.js";

/** Stands for the end of the data in a crop, which JSON cannot do with an infinity. */
const UNLIMITED = 1e300;

/** @typedef {{isImage: boolean, options: LocateOptions, background?: string}} Facts */

/**
 * @typedef {object} NumberSetting
 * @property {"sigma" | "noise" | "lambda" | "mix" | "pixelSize" | "offset" | "gain"} name
 * @property {string} label
 * @property {(facts: Facts) => string | false} unit False where it does not apply.
 * @property {number} [fallback] Without one, it is estimated.
 */

/**
 * @typedef {object} ChoiceSetting
 * @property {"shape" | "loss" | "constraint" | "background"} name
 * @property {string} label
 * @property {(facts: Facts) => Choice[] | false} choices The default first.
 */

/** @type {NumberSetting[]} */
const ESTIMATED = [
  { name: "sigma", label: "Width σ", unit: ({ isImage }) => (isImage ? "pixels" : "x units") },
  { name: "noise", label: "Noise", unit: () => "per sample" },
  { name: "lambda", label: "Penalty λ", unit: () => "" },
];

/** @type {(NumberSetting | ChoiceSetting)[]} */
const MODEL = [
  {
    name: "shape",
    label: "Line shape",
    choices: ({ isImage }) =>
      !isImage && [
        ["gaussian", "Gaussian"],
        ["lorentzian", "Lorentzian"],
        ["pseudo-voigt", "Pseudo-Voigt"],
      ],
  },
  {
    name: "mix",
    label: "Mix",
    unit: ({ options }) => options.shape === "pseudo-voigt" && "Lorentzian share",
    fallback: 0.5,
  },
  {
    name: "background",
    label: "Background",
    choices: ({ options, background }) => [
      [
        "auto",
        background && (options.background ?? "auto") === "auto" ? `Automatic: ${background}` : "Automatic",
      ],
      ...(options.loss === "poisson" ? [] : [/** @type {Choice} */ (["none", "None"])]),
      ["constant", "Constant"],
      ["linear", "Linear"],
      ["smooth", "Smooth"],
    ],
  },
  {
    name: "loss",
    label: "Loss",
    choices: ({ options }) =>
      options.constraint !== "signed" &&
      options.background !== "none" && [
        ["squares", "Least squares"],
        ["poisson", "Poisson, for photon counts"],
      ],
  },
  {
    name: "constraint",
    label: "Sources",
    choices: ({ options }) =>
      options.loss !== "poisson" && [
        ["nonnegative", "Peaks"],
        ["signed", "Peaks and dips"],
      ],
  },
];

/** @type {NumberSetting[]} */
const UNITS = [
  { name: "pixelSize", label: "Pixel size", unit: ({ isImage }) => isImage && "in nm, say", fallback: 1 },
  { name: "offset", label: "Offset", unit: () => "counts in the dark", fallback: 0 },
  { name: "gain", label: "Gain", unit: () => "counts per photon", fallback: 1 },
];

/**
 * The estimates, which can be typed over, and the other options of `locate`.
 * @param {Workflow} workflow
 * @param {DataHost} host
 */
export function createSettings(workflow, host) {
  const [estimated, model, units] = [ESTIMATED, MODEL, UNITS].map((list) =>
    list.map((setting) => createRow(setting, workflow)),
  );
  const crop = createCrop(workflow, host);
  const faintest = h("p", { class: "hint" });
  const notes = noteList();
  const elements = (/** @type {{element: HTMLElement}[]} */ rows) => rows.map((row) => row.element);
  const top = h(
    "div",
    { class: "data-section" },
    h("h2", { class: "heading" }, "Estimates"),
    ...elements(estimated),
    faintest,
    notes.element,
  );
  const folds = h(
    "div",
    {},
    fold("Model", ...elements(model)),
    fold("Units and crop", ...elements(units), crop.element),
  );

  return {
    top,
    folds,
    /** @param {DataState} state */
    render(state) {
      const { request, estimates } = state;
      show(top, request?.info);
      show(folds, request?.info);
      if (!request?.info) return;
      const facts = {
        isImage: request.info.size.length === 2,
        options: request.options,
        background: estimates?.background,
      };
      for (const row of [...estimated, ...model, ...units, crop]) row.render(facts, state);
      const limit =
        estimates &&
        `Sources lower than about ${formatNumber(Number(estimates.height.toPrecision(2)), 2)} are left out. `;
      setText(faintest, `${limit ?? ""}Type over an estimate to set it, and clear it to go back.`);
      notes.render(estimates?.notes);
      for (const part of folds.querySelectorAll("details"))
        part.open ||= part.matches(":has([aria-invalid])");
    },
  };
}

/**
 * @param {NumberSetting | ChoiceSetting} setting
 * @param {Workflow} workflow
 * @returns {{element: HTMLElement, render: (facts: Facts, state: DataState) => void}}
 */
function createRow(setting, workflow) {
  /** @param {string | number | undefined} value */
  const change = (value) =>
    workflow.change(withConsequences(workflow.state.request?.options ?? {}, setting.name, value));
  if ("choices" in setting) {
    const { element, render } = choiceField(setting.label, change);
    return {
      element,
      render: (facts, { problem }) =>
        render(setting.choices(facts), facts.options[setting.name], problem?.field === setting.name),
    };
  }
  const { name, fallback } = setting;
  const { element, render } = numberField(setting.label, change);
  return {
    element,
    render(facts, { estimates, problem }) {
      const [unit, value] = [setting.unit(facts), facts.options[name]];
      const origin = fallback === undefined && (value === undefined ? "estimated" : "set by you");
      const standIn = fallback ?? estimates?.[/** @type {"sigma"} */ (name)];
      const look = unit !== false && {
        remark: [unit, origin].filter(Boolean).join(", "),
        placeholder: standIn === undefined ? "" : formatInput(standIn),
      };
      render(look, value, problem?.field === name);
    },
  };
}

/**
 * One option's change, and those that must go with it.
 * @param {LocateOptions} options
 * @param {string} name
 * @param {string | number | undefined} value
 * @returns {LocateOptions}
 */
function withConsequences({ crop, pixelSize }, name, value) {
  const factor = Number(value ?? 1) / (pixelSize || 1);
  return {
    [name]: value,
    ...(name === "shape" && { mix: undefined }),
    // λ has other units under another loss.
    ...(name === "loss" && { lambda: undefined }),
    ...(name === "pixelSize" &&
      factor > 0 && { crop: crop?.map((end) => (Math.abs(end) === UNLIMITED ? end : end * factor)) }),
  };
}

/**
 * @param {Workflow} workflow
 * @param {DataHost} host
 */
function createCrop(workflow, host) {
  const ranges = ["Crop x", "Crop y"].map((label, axis) =>
    rangeField(label, (end, value) => {
      const { info, options } = workflow.state.request ?? {};
      const whole = (info?.size ?? []).flatMap(() => [-UNLIMITED, UNLIMITED]);
      const crop = [...(options?.crop ?? whole)];
      crop[2 * axis + end] = value ?? whole[end];
      workflow.change({ crop });
    }),
  );
  const mark = button("Mark in the figure", async () => {
    const scene = host.scene();
    const region = await host.chooseRegion();
    if (!region || host.scene() !== scene) return;
    const [lo, hi] = [region.lo, region.hi].map((corner) => fileUnits(scene, corner));
    workflow.change({ crop: scene.samples.flatMap((_, d) => [lo[d], hi[d]]) });
  });
  const undo = button("Use all", () => workflow.change({ crop: undefined }));
  const element = h(
    "div",
    { class: "stack" },
    ...ranges.map((r) => r.element),
    h("div", { class: "row" }, mark, undo),
  );

  return {
    element,
    /**
     * @param {Facts} facts
     * @param {DataState} state
     */
    render({ isImage, options }, { estimates, problem }) {
      const ends = (options.crop ?? []).map((end) => (Math.abs(end) === UNLIMITED ? undefined : end));
      ranges[0].render(ends.slice(0, 2), problem?.field === "crop");
      ranges[1].render(isImage && ends.slice(2), problem?.field === "crop");
      setAvailable(mark, estimates);
      setAvailable(undo, options.crop);
    },
  };
}
