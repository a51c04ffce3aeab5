// The estimates, which can be typed over, and the other options of `locate`.

/** @import { LocateOptions } from "../../solver/data-types.js" */
/** @import { Order } from "../../state/data/slice.js" */
/** @import { Store } from "../../state/store.js" */
import { html } from "lit/html.js";
import { resolve } from "../../state/data/load.js";
import { setData } from "../../state/data/slice.js";
import { fileUnits } from "../../state/sources.js";
import { choiceField, numberField } from "../../ui/fields.js";
import { formatInput, short } from "../../ui/format.js";
import { button, when } from "../../ui/widgets.js";
import { figureOf } from "../stage/picture.js";
import { choicesOf, fieldOf, foldFor, rangeField } from "./fields.js";

/** Stands for the end of the data in a crop, which JSON cannot do with an infinity. */
const UNLIMITED = 1e200;

const LABELS = {
  sigma: ["Width σ", "Estimated, and each source may have its own. A number here holds for all."],
  noise: ["Noise", "The standard deviation of one sample of background."],
  lambda: ["Penalty λ", "The higher it is, the more a source must stand out of the noise."],
  shape: ["Line shape", "Automatic allows a tail or a Lorentzian share where the data call for one."],
  mix: ["Mix", "The Lorentzian share, from 0 to 1."],
  background: ["Background", "What lies under the sources."],
  loss: ["Loss", "How a misfit is counted. Poisson's needs values in photons."],
  constraint: ["Sources", "Whether to look for dips too."],
  pixelSize: ["Pixel size", "Gives positions and widths in nanometres."],
  offset: ["Offset", "The camera's counts in the dark, which are taken off first."],
  gain: ["Gain", "The camera's counts per photon."],
};

/** The first of each is the default. */
const CHOICES = {
  shape: { "": "Automatic", gaussian: "Gaussian", lorentzian: "Lorentzian", "pseudo-voigt": "Pseudo-Voigt" },
  background: { "": "Automatic", none: "None", constant: "Constant", linear: "Linear", smooth: "Smooth" },
  loss: { "": "Least squares", poisson: "Poisson, for counts" },
  constraint: { "": "Peaks", signed: "Peaks and dips" },
};

/** What must be let go when an option changes. @type {Record<string, LocateOptions>} */
const CONSEQUENCES = { shape: { mix: undefined }, loss: { lambda: undefined } };

/** The estimates for an order's file. @param {Store} store @param {Order} order */
function estimatesFor({ state }, { id }) {
  const { origin } = state.request.draft;
  return origin?.id === id ? origin.estimates : undefined;
}

/**
 * @param {Store} store @param {Order} order
 * @param {Exclude<keyof typeof LABELS, keyof typeof CHOICES>} name
 * @param {number | undefined} standIn What an empty box amounts to.
 * @param {string} [unit] @param {number} [scale] From the option's unit to that one.
 */
function numberRow(store, { options }, name, standIn, unit, scale = 1) {
  const value = options[name];
  return numberField({
    ...fieldOf(store, name, LABELS[name][0], LABELS[name][1]),
    symbol: unit,
    value: value && value * scale,
    placeholder: standIn === undefined ? "" : formatInput(standIn * scale),
    onValue: (typed) => resolve(store, { [name]: typed === null ? undefined : typed / scale }),
  });
}

/** @param {Store} store @param {Order} order @param {keyof typeof CHOICES} name @param {string} [estimate] */
function choiceRow(store, { options }, name, estimate) {
  const value = options[name] ?? "";
  return choiceField({
    ...fieldOf(store, name, LABELS[name][0], LABELS[name][1]),
    choices: choicesOf({ ...CHOICES[name], ...(estimate && !value && { "": `Automatic: ${estimate}` }) }),
    value,
    onPick: (picked) => resolve(store, { [name]: picked || undefined, ...CONSEQUENCES[name] }),
  });
}

/** @param {Store} store @param {Order} order */
export function estimates(store, order) {
  const { sigma, noise, lambda, height } = estimatesFor(store, order) ?? {};
  const { pixelSize, lambda: given } = order.options;
  const unit = order.info?.size.length === 1 ? "in x units" : pixelSize ? "in nm" : "in pixels";
  const faintest =
    height &&
    lambda &&
    `Sources lower than about ${short((height * (given ?? lambda)) / lambda, 2)} are left out.`;
  return html`<div class="data-section">
    <h2 class="heading">Estimates</h2>
    ${numberRow(store, order, "sigma", sigma, unit, pixelSize)} ${numberRow(store, order, "noise", noise)}
    ${numberRow(store, order, "lambda", lambda)}
    <p class="hint">${faintest || ""} Type over an estimate to set it, and clear it to go back.</p>
  </div>`;
}

/** @param {Store} store @param {Order} order */
export function settingFolds(store, order) {
  const { shape, background } = estimatesFor(store, order) ?? {};
  const isImage = order.info?.size.length === 2;
  const fault = store.state.problem?.field ?? "";
  return [
    foldFor("Model", fault in CHOICES || fault === "mix", [
      when(!isImage, () => choiceRow(store, order, "shape", shape)),
      when(order.options.shape === "pseudo-voigt", () => numberRow(store, order, "mix", 0.5)),
      choiceRow(store, order, "background", background),
      choiceRow(store, order, "loss"),
      choiceRow(store, order, "constraint"),
    ]),
    foldFor("Units and crop", ["pixelSize", "offset", "gain", "crop"].includes(fault), [
      when(isImage, () => numberRow(store, order, "pixelSize", undefined, "in nm")),
      numberRow(store, order, "offset", 0),
      numberRow(store, order, "gain", 1),
      cropRows(store, order),
    ]),
  ];
}

/** @param {Store} store @param {Order} order */
function cropRows(store, { info, options }) {
  const axes = ["x", "y"].slice(0, info?.size.length);
  const whole = axes.flatMap(() => [-UNLIMITED, UNLIMITED]);
  const crop = options.crop ?? whole;
  const ends = crop.map((end) => (Math.abs(end) < Math.sqrt(UNLIMITED) ? end : undefined));
  const ranges = axes.map((letter, d) =>
    rangeField(
      {
        ...fieldOf(store, "crop", `Crop ${letter}`, "The region to solve, in the units of the positions."),
        id: `data-crop-${letter}`,
      },
      ends.slice(2 * d),
      (end, value) => resolve(store, { crop: crop.with(2 * d + end, value ?? whole[end]) }),
    ),
  );
  async function mark() {
    setData(store, { picture: "frame" });
    const { runs } = await store.until(() => figureOf(store));
    const region = await figureOf(store)?.chooseRegion();
    if (!region || store.state.runs[0].setup !== runs[0].setup) return;
    const [lo, hi] = [region.lo, region.hi].map((corner) => fileUnits(runs[0].setup.scene, corner));
    resolve(store, { crop: axes.flatMap((_, d) => [lo[d], hi[d]]) });
  }
  const { data, stale } = store.state;
  return html`${ranges}<div class="row wrap">
    ${button({ label: "Mark in the figure", hint: "Drag a box around the region to solve.", available: !data.waiting && !stale }, mark)}
    ${button({ label: "Use all", hint: "Remove the crop.", available: options.crop }, () => resolve(store, { crop: undefined }))}
  </div>`;
}
