/** @import { FileInfo } from "../solver/data-types.js" */
/** @import { Choice } from "./fields.js" */
/** @import { DataState, Workflow } from "./workflow.js" */
import { field, fillTrack, fold, h, setAttribute, setText, show } from "../ui/dom.js";
import { formatCount, plural } from "../ui/format.js";
import { choiceField, noteList, rangeField } from "./fields.js";

const AS_DETECTED = /** @type {Choice} */ (["", "As detected"]);
const LAST_LINE = 2 ** 31 - 1;

/** @type {{name: "layout" | "decimal" | "channel", label: string, ofText: boolean, choices: Choice[]}[]} */
const OVERRIDES = [
  {
    name: "layout",
    label: "Layout",
    ofText: true,
    choices: [AS_DETECTED, ["table", "A table of columns"], ["matrix", "A matrix of pixels"]],
  },
  {
    name: "decimal",
    label: "Decimals",
    ofText: true,
    choices: [AS_DETECTED, ["point", "Point: 1,234.5"], ["comma", "Comma: 1.234,5"]],
  },
  {
    name: "channel",
    label: "Channel",
    ofText: false,
    choices: [
      ["", "Grey"],
      ["red", "Red"],
      ["green", "Green"],
      ["blue", "Blue"],
      ["sum", "Sum of the three"],
    ],
  },
];

/**
 * What the file was taken for, and the controls that pick its columns and its frame.
 * @param {Workflow} workflow
 */
export function createFileCard(workflow) {
  const name = h("h2", { class: "data-name" });
  const summary = h("p", { class: "hint" });
  const notes = noteList();
  let picked = ["", "1"];
  const pickers = ["x column", "y column"].map((label, axis) =>
    choiceField(label, (column) => {
      // Taking the other one's column swaps the two.
      const other = picked[1 - axis] === column ? picked[axis] || "1" : picked[1 - axis];
      const [x, y] = axis === 0 ? [column, other] : [other, column];
      workflow.reread({ columns: x && x !== y ? [x, y] : [y] });
    }),
  );
  const frame = createFrameSlider(workflow);
  const element = h(
    "div",
    { class: "data-section" },
    h("div", {}, name, summary),
    notes.element,
    ...pickers.map((picker) => picker.element),
    frame.element,
  );

  return {
    element,
    /** @param {DataState} state */
    render({ request, problem, progress }) {
      show(element, request);
      if (!request) return;
      const { file, info, reading, options } = request;
      setText(name, file.name);
      setText(summary, info ? describe(info) : "");
      notes.render(info?.notes);
      frame.render(info?.frames ?? 1, options.frame ?? 0);

      // The pickers stay, and keep the focus, while the file is read again.
      if (!info && progress && reading.columns) return;
      const columns = (info?.columns ?? problem?.columns ?? []).map(
        (title, c) =>
          /** @type {Choice} */ ([String(c + 1), title ? `${c + 1}: ${title}` : `Column ${c + 1}`]),
      );
      const asked = info ? [info.x ?? "", info.y ?? 1] : ["", ...(reading.columns ?? [1, 2])].slice(-2);
      picked = asked.map(String);
      const invalid = problem?.field === "columns";
      pickers[0].render(columns.length > 1 && [["", "None: count the rows"], ...columns], picked[0], invalid);
      pickers[1].render(columns.length > 1 && columns, picked[1], invalid);
    },
  };
}

/** @param {FileInfo} info */
function describe({ format, detail, size, frames }) {
  const kind = { table: "Table", matrix: "Matrix" }[format] ?? format.toUpperCase();
  const extent = size.length === 1 ? plural(size[0], "sample") : `${size.join(" × ")} pixels`;
  return [kind, frames > 1 && plural(frames, "frame"), extent, detail].filter(Boolean).join(", ");
}

/** @param {Workflow} workflow */
function createFrameSlider(workflow) {
  const slider = h("input", {
    type: "range",
    min: 1,
    oninput: () => place(slider.valueAsNumber),
    onchange: () => workflow.change({ frame: slider.valueAsNumber - 1 }),
  });
  const number = h("span", { class: "data-frame" });
  const element = field("Frame", slider);
  element.append(number);
  let shown = "";

  /** @param {number} frame From 1. */
  function place(frame) {
    slider.valueAsNumber = frame;
    fillTrack(slider);
    setText(number, `${formatCount(frame)} of ${formatCount(Number(slider.max))}`);
  }

  return {
    element,
    /**
     * @param {number} frames
     * @param {number} index
     */
    render(frames, index) {
      show(element, frames > 1);
      // Progress on the last frame must not pull the thumb out of the hand.
      if (shown === `${index}/${frames}`) return;
      shown = `${index}/${frames}`;
      setAttribute(slider, "max", frames);
      place(index + 1);
    },
  };
}

/**
 * The options that override how a file is read. They unfold when one would mend an error.
 * @param {Workflow} workflow
 */
export function createReading(workflow) {
  const fields = OVERRIDES.map(({ name, label }) =>
    choiceField(label, (value) =>
      workflow.reread({ [name]: value || undefined, ...(name === "layout" && { columns: undefined }) }),
    ),
  );
  const lines = rangeField("Lines", (end, value) => {
    const span = [...(workflow.state.request?.reading.lines ?? [1, LAST_LINE])];
    span[end] = Math.round(value ?? [1, LAST_LINE][end]);
    workflow.reread({ lines: span });
  });
  const element = fold("Reading the file", ...fields.map((f) => f.element), lines.element);

  return {
    element,
    /** @param {DataState} state */
    render({ request, problem, progress }) {
      show(element, request);
      if (!request || (!request.info && progress)) return;
      const { info, reading } = request;
      const fault = problem?.field;
      const isText = info
        ? ["table", "matrix"].includes(info.format)
        : fault !== "channel" && !reading.channel;
      for (const [i, { name, ofText, choices }] of OVERRIDES.entries()) {
        fields[i].render(ofText === isText && choices, reading[name], fault === name);
      }
      const [first, last] = reading.lines ?? [];
      lines.render(isText && [first, last === LAST_LINE ? undefined : last], fault === "lines");
      if (problem && !info) element.open = true;
    },
  };
}
