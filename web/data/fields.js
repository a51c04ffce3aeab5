// The rows of the panel's forms. Each is told its value by `render`, and keeps none of its own.

import { numberInput } from "../controls/number-input.js";
import { onChange } from "../state/store.js";
import { field, h, setAttribute, setText, show, uniqueId } from "../ui/dom.js";

/** @typedef {[value: string, text: string]} Choice */

/**
 * @param {string} label
 * @param {(value: string) => unknown} onPick
 */
export function choiceField(label, onPick) {
  const select = h("select", { onchange: () => onPick(select.value) });
  const element = field(label, select);
  const fill = onChange((/** @type {string} */ text) => {
    const choices = /** @type {Choice[]} */ (JSON.parse(text));
    select.replaceChildren(...choices.map(([value, name]) => h("option", { value }, name)));
  });
  return {
    element,
    /**
     * @param {Choice[] | false} choices False hides the row.
     * @param {string | undefined} value
     * @param {boolean} invalid
     */
    render(choices, value, invalid) {
      show(element, choices);
      if (!choices) return;
      fill(JSON.stringify(choices));
      select.value = value ?? choices[0][0];
      setAttribute(select, "aria-invalid", invalid && "true");
    },
  };
}

/**
 * A box for a number that may be left empty.
 * @param {string} name
 * @param {(value: number | undefined) => unknown} onValue
 */
export function numberBox(name, onValue) {
  const box = numberInput(
    { name, optional: true },
    {
      onValue: (value) => onValue(value ?? undefined),
      onUnreadable: () => setAttribute(box.input, "aria-invalid", "true"),
    },
  );
  return box;
}

/**
 * A number with a few words before it. While it is empty it shows the value that stands in.
 * @param {string} label
 * @param {(value: number | undefined) => unknown} onValue
 */
export function numberField(label, onValue) {
  const box = numberBox(label, onValue);
  const remark = h("span", { class: "data-remark", id: uniqueId() });
  setAttribute(box.input, "aria-describedby", remark.id);
  const element = field(label, box.input, remark);
  return {
    element,
    /**
     * @param {{remark: string, placeholder: string} | false} look False hides the row.
     * @param {number | undefined} value
     * @param {boolean} invalid
     */
    render(look, value, invalid) {
      show(element, look);
      if (!look) return;
      setText(remark, look.remark);
      setAttribute(box.input, "placeholder", look.placeholder);
      box.render(value, undefined, invalid);
    },
  };
}

/**
 * Two boxes, for the ends of a range.
 * @param {string} label
 * @param {(end: number, value: number | undefined) => unknown} onValue
 */
export function rangeField(label, onValue) {
  const boxes = ["from", "to"].map((word, end) => {
    const box = numberBox(label, (value) => onValue(end, value));
    setAttribute(box.input, "aria-label", `${label} ${word}`);
    setAttribute(box.input, "placeholder", word);
    return box;
  });
  const element = h("div", { class: "data-range" }, h("span", {}, label), ...boxes.map((box) => box.input));
  return {
    element,
    /**
     * @param {(number | undefined)[] | false} ends False hides the row.
     * @param {boolean} invalid
     */
    render(ends, invalid) {
      show(element, ends);
      if (ends) for (const [end, box] of boxes.entries()) box.render(ends[end], undefined, invalid);
    },
  };
}

/** A list of remarks, hidden while there are none. */
export function noteList() {
  const element = h("ul", { class: "data-notes hint" });
  return {
    element,
    /** @param {string[]} [notes] */
    render(notes = []) {
      show(element, notes.length > 0);
      if (element.textContent !== notes.join(""))
        element.replaceChildren(...notes.map((n) => h("li", {}, n)));
    },
  };
}
