/** @import { Context, Part } from "../element/context.js" */
import { END, START } from "../run/lane.js";
import { haveEnded, iterationOf, onChange } from "../state/store.js";
import { button, fillTrack, h, setAttribute, setAvailable, show } from "../ui/dom.js";
import { icon, iconButton } from "../ui/icons.js";

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8];

/**
 * Reset, play, step, run to the end, the timeline and the speed.
 * @param {Context} context
 * @returns {Part}
 */
export function createTransport({ session }) {
  /** The iteration last asked for, so that quick clicks on Step each count. */
  let asked = START;
  /** The furthest that this run is known to go. */
  let furthest = 0;

  /** @param {number} iteration */
  function seek(iteration) {
    asked = iteration;
    session.seek(iteration);
  }

  const reset = iconButton("reset", "Reset", () => seek(START));
  const play = button(null, () => (session.state.playing ? session.pause() : session.play()), {
    class: "button primary round",
  });
  const step = iconButton("step", "Step", () => seek(asked + 1));
  const end = iconButton("end", "Run to the end", () => seek(END));
  const timeline = h("input", {
    type: "range",
    class: "timeline",
    min: START,
    "aria-label": "Timeline",
    oninput: () => seek(timeline.valueAsNumber),
  });
  const speed = h(
    "select",
    {
      class: "speed",
      "aria-label": "Speed",
      title: "Speed",
      onchange: () => session.store.set({ speed: Number(speed.value) }),
    },
    ...SPEEDS.map((value) => h("option", { value, selected: value === session.state.speed }, `${value}×`)),
  );
  const element = h(
    "fieldset",
    { class: "transport", "aria-label": "Playback" },
    reset,
    play,
    step,
    end,
    timeline,
    speed,
  );

  const label = onChange((/** @type {boolean} */ playing) => {
    play.replaceChildren(icon(playing ? "pause" : "play"));
    for (const name of ["aria-label", "title"]) play.setAttribute(name, playing ? "Pause" : "Play");
  });
  const forget = onChange((/** @type {unknown} */ _draft) => {
    furthest = 0;
  });

  return {
    element,
    render({ runs, accepted, busy, playing, last, scene, phase, hidden, locked }) {
      show(element, !hidden.has("playback"));
      setAttribute(element, "disabled", phase !== "ready" || locked.has("playback"));
      label(playing);
      forget(accepted);
      const iteration = iterationOf(runs);
      furthest = Math.max(furthest, iteration);
      // Until the end has been seen, a run is taken to need one iteration per level.
      const length = last ?? Math.max(furthest + 1, (scene.precision ?? 0) + 1);
      setAttribute(timeline, "max", length);
      if (!busy) {
        asked = iteration;
        timeline.valueAsNumber = iteration;
        setAttribute(
          timeline,
          "aria-valuetext",
          iteration < 0 ? "Before the first iteration" : `Iteration ${iteration}`,
        );
      }
      fillTrack(timeline);
      const finished = haveEnded(runs) && asked >= iteration;
      setAvailable(step, !finished);
      setAvailable(end, !finished);
    },
  };
}
