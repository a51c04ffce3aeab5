import { onChange } from "../state/store.js";
import { fillTrack, h, setAttribute } from "../ui/dom.js";
import { formatInput } from "../ui/format.js";

/** Positions of a slider that does not count whole numbers. */
const NOTCHES = 200;

/**
 * A box for a number, with a slider beside it. What is typed stays there if it is refused, so that
 * it can be put right.
 *
 * @param {{name: string, slider?: boolean, log?: boolean, whole?: boolean, optional?: boolean}} kind
 * @param {object} listeners
 * @param {(value: number | null, live: boolean) => void} listeners.onValue Null for an empty, optional box.
 * @param {() => void} listeners.onUnreadable
 */
export function numberInput({ name, slider: hasSlider, log, whole, optional }, { onValue, onUnreadable }) {
  let [low, high] = [0, 1];
  let typed = false;
  let sliding = false;
  const direct = whole && !log;

  /** @param {number} notch */
  function toValue(notch) {
    if (direct) return notch;
    const share = notch / NOTCHES;
    const value = log ? low * (high / low) ** share : low + (high - low) * share;
    return whole ? Math.round(value) : Number(value.toPrecision(3));
  }

  /** @param {number} value */
  function toNotch(value) {
    if (direct) return value;
    return NOTCHES * (log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low));
  }

  const input = h("input", {
    type: "number",
    step: whole ? 1 : "any",
    placeholder: optional && "auto",
    onchange() {
      typed = true;
      if (Number.isFinite(input.valueAsNumber)) onValue(input.valueAsNumber, false);
      else if (optional && !input.validity.badInput) onValue(null, false);
      else onUnreadable();
    },
  });

  /** @param {boolean} live */
  function slide(live) {
    typed = false;
    sliding = live;
    fillTrack(slider);
    onValue(toValue(slider.valueAsNumber), live);
  }

  const slider = h("input", {
    type: "range",
    "aria-label": `${name} slider`,
    oninput: () => slide(true),
    onchange: () => slide(false),
    // A slider let go where it began fires no change.
    onpointerup: () => setTimeout(() => sliding && slide(false)),
  });

  const place = onChange(
    (/** @type {number | undefined} */ value, /** @type {number} */ from, /** @type {number} */ to) => {
      if (sliding) return;
      [low, high] = value === undefined ? [from, to] : rangeAround(value, [from, to], [low, high], log);
      slider.min = String(direct ? low : 0);
      slider.max = String(direct ? high : NOTCHES);
      // Several notches can round to one whole number, and the keyboard must get past them.
      if (toValue(slider.valueAsNumber) !== value)
        slider.valueAsNumber = toNotch(value ?? Math.sqrt(low * high));
      fillTrack(slider);
    },
  );

  const write = onChange((/** @type {number | undefined} */ value, /** @type {boolean} */ invalid) => {
    setAttribute(input, "aria-invalid", invalid && "true");
    if (invalid && typed) return;
    input.value = value === undefined ? "" : formatInput(value);
    setAttribute(slider, "aria-valuetext", input.value || "automatic");
  });

  return {
    input,
    slider: hasSlider ? slider : undefined,
    /**
     * @param {number | undefined} value
     * @param {[number, number, number?] | undefined} range
     * @param {boolean} invalid
     */
    render(value, range, invalid) {
      write(value, invalid);
      if (!range) return;
      setAttribute(slider, "step", range[2]);
      place(value, range[0], range[1]);
    },
  };
}

/**
 * The usual range if it holds the value, or else the present one, or else one made for it.
 * @param {number} value
 * @param {number[]} usual
 * @param {number[]} present
 * @param {boolean | undefined} log
 */
function rangeAround(value, usual, present, log) {
  const holding = [usual, present].find(([low, high]) => low <= value && value <= high && (!log || low > 0));
  return (
    holding ?? (log ? [value / 100, value * 100] : [Math.min(usual[0], value), Math.max(usual[1], 2 * value)])
  );
}
