// What a goal can ask of the first pane, and whether it is met.

/** @import { Spike } from "../../solver/types.js" */
/** @import { Run, State } from "../state.js" */
import { modeOf } from "../state.js";
import { stepOf } from "./course.js";

/** @typedef {Partial<Record<Quantity, {min?: number, max?: number}>>} Goal */
/** @typedef {keyof typeof QUANTITIES} Quantity */

/** @param {Spike} from @param {Spike[]} others */
const nearest = ({ position }, others) =>
  others.reduce(
    (least, other) => Math.min(least, Math.hypot(...position.map((x, d) => x - other.position[d]))),
    Number.POSITIVE_INFINITY,
  );

/**
 * Each is undefined, or not finite, where it has no meaning.
 * @satisfies {Record<string, (run: Run) => number | undefined>}
 */
export const QUANTITIES = {
  cost: ({ frame }) => frame.objective,
  gap: ({ frame }) => frame.gap,
  sources: ({ frame }) => frame.spikes.length,
  vertices: ({ frame }) => frame.history.at(-1)?.vertices,
  iteration: ({ frame }) => frame.history.at(-1)?.iteration,
  distance: ({ setup, frame }) =>
    Math.max(...(setup.scene.spikes ?? []).map((truth) => nearest(truth, frame.spikes))),
  separation({ setup: { scene } }) {
    const { spikes = [], kernel } = scene;
    const closest = Math.min(...spikes.map((source, i) => nearest(source, spikes.slice(0, i))));
    return closest / Number([kernel.sigma].flat()[0]);
  },
  lambda: ({ setup }) => setup.scene.lambda,
};

/**
 * The conditions of the step's goal, with where each stands. Work that the step leaves to the user
 * does not count once the solver has taken it over.
 * @param {State} state
 */
export function conditionsIn(state) {
  const { goal = {}, mode = "watch" } = stepOf(state) ?? {};
  const [run] = state.runs;
  const counts = modeOf(state) === mode && (mode === "guess" || run.frame.history.length > 0);
  return Object.entries(goal).map(([key, { min, max }]) => {
    const name = /** @type {Quantity} */ (key);
    const value = (counts ? QUANTITIES[name](run) : undefined) ?? Number.NaN;
    return {
      name,
      min,
      max,
      value,
      met: Number.isFinite(value) && value >= (min ?? value) && value <= (max ?? value),
    };
  });
}
