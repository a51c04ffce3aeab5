/** @import { Catalog, Choice, Scene } from "../solver/types.js" */
/** @import { Overrides } from "./draft.js" */
import { valueAt } from "./draft.js";

/**
 * One control. Its `id` is also its name for an embed's `hide` and `lock`.
 *
 * @typedef {object} Setting
 * @property {string} id
 * @property {string} label
 * @property {string} [symbol]
 * @property {string} [hint] Without one, a choice shows the summary of its value.
 * @property {string} path The scene's field.
 * @property {"main" | "measurement" | "solver"} group
 * @property {(catalog: Catalog) => Choice[]} [choices] Makes it a picker.
 * @property {boolean} [flag] Makes it a checkbox. Any other setting is a number.
 * @property {(scene: Scene) => [number, number, number?]} [range] The slider's ends and step; any
 *   number can be typed.
 * @property {boolean} [log]
 * @property {boolean} [whole]
 * @property {number | string} [absent] What a scene without the field amounts to.
 * @property {boolean} [optional] Whether an empty box leaves the value to the solver.
 * @property {(scene: Scene, catalog: Catalog | null) => unknown} [when] Whether it applies.
 * @property {(scene: Scene) => unknown} [read]
 * @property {(scene: Scene, value: number) => Overrides} [write]
 */

/** @param {Scene} scene */
const simulated = (scene) => !scene.measurements;

/** @param {Scene} scene */
const gaussianNoise = (scene) => simulated(scene) && scene.noise?.type !== "poisson";

/** @param {Scene} scene */
const refining = (scene) => scene.method === "refine" || scene.method === "hybrid";

/** @param {Scene} scene */
const searching = (scene) => scene.method?.endsWith("frank-wolfe");

/**
 * @param {Choice[] | undefined} choices
 * @param {string | undefined} name
 * @param {string} parameter
 */
const takes = (choices, name, parameter) =>
  choices?.find((choice) => choice.name === name)?.parameters?.includes(parameter);

/** The domain's length in the units of measured data's file. @param {Scene} scene */
const unitOf = (scene) => Math.abs((scene.measurements && scene.axes?.[0]?.length) || 1);

/** @param {Scene} scene */
const firstWidth = (scene) => [scene.kernel.sigma ?? []].flat()[0];

/**
 * The two ends of a kernel's range of widths or slopes.
 * @param {"widths" | "slopes"} name
 * @param {string[]} labels
 * @param {[number, number]} range
 * @returns {Setting[]}
 */
const ends = (name, labels, range, unit = name === "widths" ? unitOf : () => 1) =>
  labels.map((label, end) => ({
    id: label.toLowerCase(),
    label,
    hint: `The ${name.slice(0, -1)} of a source at u = ${end}.`,
    path: `kernel.${name}`,
    group: "main",
    range: (scene) => [range[0] * unit(scene), range[1] * unit(scene)],
    log: true,
    when: ({ kernel }) => kernel[name],
    read: (scene) => scene.kernel[name]?.map((value) => value * unit(scene))[end],
    write: (scene, value) => ({
      kernel: { ...scene.kernel, [name]: scene.kernel[name]?.with(end, value / unit(scene)) },
    }),
  }));

/** @type {Setting[]} */
export const SETTINGS = [
  { id: "method", label: "Method", path: "method", group: "main", choices: (c) => c.methods },
  {
    id: "selector",
    label: "Selector",
    path: "selector",
    group: "main",
    choices: (c) => c.selectors,
    when: refining,
  },
  {
    id: "search",
    label: "Search",
    path: "search",
    group: "main",
    choices: (c) => c.searches,
    absent: "multi-start",
    when: searching,
  },
  {
    id: "starts",
    label: "Starts",
    hint: "Starting points of the local search. Leave it empty to have it chosen.",
    path: "starts",
    group: "main",
    range: () => [1, 400],
    log: true,
    whole: true,
    optional: true,
    read: ({ starts, startPoints }) => startPoints?.length ?? starts,
    write: (_, starts) => ({ starts, startPoints: null }),
    when: (scene) => searching(scene) && (scene.search ?? "multi-start") === "multi-start",
  },
  {
    id: "particles",
    label: "Particles",
    hint: "Particles at the start of the descent. Leave it empty to have it chosen.",
    path: "particles",
    group: "main",
    range: () => [2, 1000],
    log: true,
    whole: true,
    optional: true,
    when: (scene) => scene.method === "particles",
  },
  {
    id: "sigma",
    label: "Blur",
    symbol: "σ",
    hint: "The kernel's width: in the units of your file, or else as a share of the domain.",
    path: "kernel.sigma",
    group: "main",
    range: (scene) => [
      (0.4 / scene.samples[0]) * unitOf(scene),
      Math.min(0.5, 6 / scene.samples[0]) * unitOf(scene),
    ],
    log: true,
    when: (scene) => scene.kernel.sigma !== undefined,
    read: (scene) => firstWidth(scene) && firstWidth(scene) * unitOf(scene),
    write: (scene, typed) => {
      const value = typed / unitOf(scene);
      const { sigma } = scene.kernel;
      const scaled = Array.isArray(sigma) ? sigma.map((width) => (width / sigma[0]) * value) : value;
      return { kernel: { ...scene.kernel, sigma: scaled } };
    },
  },
  ...ends("widths", ["Narrowest", "Widest"], [0.003, 0.3]),
  ...ends("slopes", ["Flattest", "Steepest"], [0.5, 200]),
  {
    id: "stretch",
    label: "Stretch",
    hint: "How much wider a spot is, one way or the other, at the two ends of the depth.",
    path: "kernel.stretch",
    group: "main",
    range: () => [1.05, 3],
    when: ({ kernel }) => kernel.stretch !== undefined,
  },
  {
    id: "lambda",
    label: "Penalty",
    symbol: "λ",
    hint: "The price of a unit of weight. A higher one gives fewer and weaker sources.",
    path: "lambda",
    group: "main",
    range: () => [0.01, 1000],
    log: true,
  },
  {
    id: "radius",
    label: "Radius",
    symbol: "ε",
    hint: "How far the fit may lie from the data. At 0 it must pass through every sample.",
    path: "loss.radius",
    group: "main",
    range: () => [0, 5],
    absent: 0,
    when: ({ loss }) => loss?.type === "ball",
  },
  {
    id: "noise",
    label: "Noise",
    hint: "The standard deviation of the noise on each sample.",
    path: "noise.sigma",
    group: "main",
    range: () => [0, 2],
    absent: 0,
    when: gaussianNoise,
  },
  {
    id: "samples",
    label: "Samples",
    hint: "Measurements along each axis.",
    path: "samples",
    group: "main",
    // Frequencies come in pairs about zero, so their count is odd.
    range: ({ samples, kernel }) => [3, [201, 65, 17][samples.length - 1], kernel.type === "fourier" ? 2 : 1],
    whole: true,
    when: (scene) => simulated(scene) && !scene.axes && !scene.background?.values,
    read: ({ samples }) => samples[0],
    write: ({ samples }, value) => ({
      samples: samples.map((count, d) =>
        d === 0 ? value : Math.max(1, Math.round((count * value) / samples[0])),
      ),
    }),
  },
  {
    id: "precision",
    label: "Precision",
    hint: "Halvings of the domain: the run ends once every candidate cell is finer than that.",
    path: "precision",
    group: "main",
    range: () => [1, 24],
    whole: true,
  },
  {
    id: "dimension",
    label: "Dimension",
    hint: "A line, a plane or a volume of samples. A new dimension brings its own sources.",
    path: "dimension",
    group: "measurement",
    choices: () => ["1", "2", "3"].map((name) => ({ name, summary: "", heuristic: false })),
    when: simulated,
    read: ({ samples }) => String(samples.length),
  },
  { id: "kernel", label: "Kernel", path: "kernel.type", group: "measurement", choices: (c) => c.kernels },
  {
    id: "mix",
    label: "Mix",
    hint: "The Lorentzian share of the line.",
    path: "kernel.mix",
    group: "measurement",
    range: () => [0, 1],
    read: ({ kernel }) => kernel.mix ?? (kernel.widths ? 0 : 0.5),
    when: (scene, catalog) => takes(catalog?.kernels, scene.kernel.type, "mix"),
  },
  {
    id: "noise-type",
    label: "Noise type",
    path: "noise.type",
    group: "measurement",
    choices: (c) => c.noises,
    absent: "gaussian",
    when: simulated,
  },
  {
    id: "outliers",
    label: "Outliers",
    hint: "Samples that are thrown far off.",
    path: "noise.outliers",
    group: "measurement",
    range: () => [0, 20],
    whole: true,
    when: simulated,
    read: ({ noise }) => noise?.outliers?.count ?? 0,
    write: ({ noise }, count) => ({
      noise: { ...noise, outliers: count === 0 ? undefined : { size: 10, ...noise?.outliers, count } },
    }),
  },
  {
    id: "seed",
    label: "Seed",
    hint: "Picks the noise: the same seed gives the same samples everywhere.",
    path: "noise.seed",
    group: "measurement",
    whole: true,
    absent: 0,
    when: simulated,
  },
  {
    id: "level",
    label: "Background",
    hint: "A known level under every sample.",
    path: "background.level",
    group: "measurement",
    range: () => [0, 10],
    absent: 0,
  },
  {
    id: "constraint",
    label: "Constraint",
    path: "constraint",
    group: "solver",
    choices: (c) => c.constraints,
  },
  {
    id: "loss",
    label: "Loss",
    path: "loss.type",
    group: "solver",
    choices: (c) => c.losses,
    absent: "squares",
  },
  {
    id: "delta",
    label: "Threshold",
    symbol: "δ",
    hint: "The residual at which the loss turns linear.",
    path: "loss.delta",
    group: "solver",
    range: () => [0.01, 100],
    log: true,
    absent: 1,
    when: (scene, catalog) => takes(catalog?.losses, scene.loss?.type, "delta"),
  },
  {
    id: "fit",
    label: "Free terms",
    path: "background.fit",
    group: "solver",
    choices: (c) => c.fits,
    absent: "none",
  },
  {
    id: "tolerance",
    label: "Tolerance",
    hint: "Stop once the gap is at most this share of the cost. Leave it empty for the method's own rule.",
    path: "tolerance",
    group: "solver",
    range: () => [1e-12, 0.1],
    log: true,
    optional: true,
  },
  {
    id: "polish",
    label: "Polish",
    hint: "Merge neighbouring atoms, then move them off the grid by Newton steps.",
    path: "polish",
    group: "solver",
    flag: true,
  },
  {
    id: "global-constants",
    label: "Global constants",
    hint: "Bound every cell with the same κ₁ and κ₂. For the paper's selectors.",
    path: "globalConstants",
    group: "solver",
    flag: true,
  },
  {
    id: "restrict-final",
    label: "Restrict the final solve",
    hint: "Solve once more at the end, on the candidates' vertices alone.",
    path: "restrictFinal",
    group: "solver",
    flag: true,
  },
];

/**
 * @param {Setting} setting
 * @param {Scene} scene
 */
export function settingIn(setting, scene) {
  return (setting.read ? setting.read(scene) : valueAt(scene, setting.path)) ?? setting.absent;
}
