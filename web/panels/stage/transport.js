// The bar under the figure: playback, or the tools of whoever does the work by hand.

/** @import { Store } from "../../state/store.js" */
/** @import { Word } from "../../state/words.js" */
/** @import { ButtonOptions } from "../../ui/widgets.js" */
import { html } from "lit/html.js";
import { edit } from "../../state/actions.js";
import { guessOf, MAX_CELLS_BY_HAND, newPuzzle, setGuess, setMode, splitAll } from "../../state/hand.js";
import { isHidden, isLocked, isUsable } from "../../state/parts.js";
import { isOver, pause, play, seek, step } from "../../state/playback.js";
import { END, isBusy, iterationOf, modeOf, PHASES, phaseOf, placeOf, START } from "../../state/state.js";
import { wordFor } from "../../state/words.js";
import { button, effect, when } from "../../ui/widgets.js";

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8];

/**
 * @param {Store} store
 * @param {Word} word
 * @param {() => unknown} action
 * @param {Partial<ButtonOptions>} [options]
 */
const wordButton = (store, word, action, options) =>
  button({ ...wordFor(store.state, word), ...options }, action);

/** @param {Store} store */
export function transport(store) {
  const { state } = store;
  const mode = modeOf(state);
  const done = when(mode !== "watch" && !isLocked(state, "mode"), () =>
    wordButton(store, "hand.done", () => setMode(store, "watch"), { kind: "quiet" }),
  );
  if (mode === "guess" || mode === "split")
    return html`<div class="transport tools">${(mode === "guess" ? guessTools : splitTools)(store)}${done}</div>`;
  const phase = phaseOf(state);
  const phases = PHASES.map((name) =>
    wordButton(store, `phase.${name}`, () => store.set({ phase: name, playing: false }), {
      pressed: name === phase,
      available: phase,
    }),
  );
  return [
    when(mode === "phases", () => html`<div class="transport tools phases">${phases}${done}</div>`),
    playback(store),
  ];
}

/** @param {Store} store */
function guessTools(store) {
  const { state } = store;
  const { revealed, scene } = state;
  const hasTruth = Boolean(scene.spikes?.length);
  return [
    wordButton(store, "guess.clear", () => setGuess(store, []), { available: guessOf(state).length }),
    when(hasTruth && !isHidden(state, "reveal"), () =>
      wordButton(store, "guess.reveal", () => store.set({ revealed: !revealed }), { pressed: revealed }),
    ),
    when(hasTruth && !scene.measurements && !isLocked(state, "spikes"), () =>
      wordButton(store, "guess.new", () => newPuzzle(store)),
    ),
  ];
}

/** @param {Store} store */
function splitTools(store) {
  const { state } = store;
  const [{ setup, frame }] = state.runs;
  const fits = frame.flags.length * 2 ** setup.dimension <= MAX_CELLS_BY_HAND;
  return [
    wordButton(store, "split.all", () => splitAll(store), { available: fits }),
    wordButton(store, "split.clear", () => edit(store, { partition: null }), {
      available: state.scene.partition?.length,
    }),
    when(!isHidden(state, "takeover"), () =>
      wordButton(store, "split.takeover", () => play(store), { kind: "primary" }),
    ),
  ];
}

/**
 * Reset, play, step, run to the end, the timeline with the polish at its end, and the speed.
 * @param {Store} store
 */
function playback(store) {
  const { state } = store;
  const { playing, speed, finished } = state;
  const resting = !isBusy(state);
  /** @param {"reset" | "step" | "end"} icon @param {() => unknown} action @param {boolean} available */
  const jump = (icon, action, available) =>
    wordButton(store, `playback.${icon}`, action, { icon, kind: "quiet square", available });
  const speedWord = wordFor(state, "playback.speed");
  return html`<fieldset class="transport" aria-label="Playback" ?hidden=${isHidden(state, "playback")}
    ?disabled=${!isUsable(state, "playback")}>
    ${jump("reset", () => seek(store, START), true)}
    ${wordButton(
      store,
      playing ? "playback.pause" : "playback.play",
      () => (playing ? pause(store) : play(store)),
      {
        icon: playing ? "pause" : "play",
        kind: "primary round",
      },
    )}
    ${jump("step", () => step(store), !(resting && finished))}
    ${jump("end", () => seek(store, END), !(resting && isOver(state)))}
    ${timeline(store)}
    <select class="speed" aria-label=${speedWord.label} title=${speedWord.hint}
      @change=${(/** @type {{target: HTMLSelectElement}} */ { target }) => store.set({ speed: Number(target.value) })}>
      ${SPEEDS.map((value) => html`<option value=${value} ?selected=${value === speed}>${value}×</option>`)}
    </select>
  </fieldset>`;
}

/** @param {Store} store */
function timeline(store) {
  const { state } = store;
  const { runs, last, scene, finished } = state;
  const place = placeOf(state);
  const busy = isBusy(state);
  // Until the end has been seen, a run is taken to need one iteration per level.
  const max = 1 + (last ?? Math.max(iterationOf(runs) + 1, (scene.precision ?? 0) + 1));
  const { label, hint } = wordFor(state, "playback.timeline");
  const ending = scene.polish === false ? "playback.finish" : "playback.polish";
  const text = finished
    ? wordFor(state, ending).label
    : place < 0
      ? "Before the first iteration"
      : `Iteration ${place}`;
  /** @param {HTMLInputElement} input */
  function put(input) {
    if (!busy) Object.assign(input, { max, value: place });
    input.style.setProperty("--done", ((input.valueAsNumber + 1) / (Number(input.max) + 1)).toFixed(3));
  }
  return html`<input type="range" class="timeline" min=${START} aria-label=${label} title=${hint} aria-valuetext=${text}
      @input=${(/** @type {{target: HTMLInputElement}} */ { target }) => seek(store, target.valueAsNumber)}
      ${effect([max, place, state.request, busy], put)}>
    ${wordButton(store, ending, () => seek(store, END, { hold: finished }), { kind: "stop", pressed: finished })}`;
}
