// What the file was taken for, and the controls that pick a part of it or read it another way.

/** @import { FileInfo } from "../../solver/data-types.js" */
/** @import { Order } from "../../state/data/slice.js" */
/** @import { Store } from "../../state/store.js" */
import { html, nothing } from "lit/html.js";
import { reread, resolve } from "../../state/data/load.js";
import { setData } from "../../state/data/slice.js";
import { choiceField, numberField } from "../../ui/fields.js";
import { plural, short } from "../../ui/format.js";
import { when } from "../../ui/widgets.js";
import { choicesOf, fieldOf, foldFor, noteList, rangeField } from "./fields.js";

const LAST_LINE = 2 ** 31 - 1;

/** @type {Record<string, string>} */
const FORMATS = { table: "Table", matrix: "Matrix", jcamp: "JCAMP-DX", spe: "ORTEC .Spe" };
const COLOURS = { "": "Grey", red: "Red", green: "Green", blue: "Blue", sum: "Sum of the three" };
const LAYOUTS = { "": "As detected", table: "A table of columns", matrix: "A matrix of pixels" };
const DECIMALS = { "": "As detected", point: "Point: 1,234.5", comma: "Comma: 1.234,5" };

/** @param {string[]} names @param {string} noun */
const numbered = (names, noun) =>
  names.map((name, i) => ({ value: String(i + 1), text: name ? `${i + 1}: ${name}` : `${noun} ${i + 1}` }));

/** @param {Store} store @param {Order} order */
export function fileCard(store, order) {
  const { file, info, options } = order;
  const stated = info?.pixelSize;
  return html`<div class="data-section">
    <div><h2 class="data-name">${file.name}</h2>${info && html`<p class="hint">${describe(info)}</p>`}</div>
    ${noteList(info?.notes)}
    ${blockField(store, order)} ${columnFields(store, order)} ${channelField(store, order)}
    ${info && stated ? pixelField(store, stated, options.pixelSize) : nothing}
    ${info && info.frames > 1 ? frameField(store, info.frames, options.frame ?? 0) : nothing}
  </div>`;
}

/** @param {FileInfo} info */
function describe({ format, detail, size, frames, pixelSize, slices = 0, positions = 0 }) {
  return [
    FORMATS[format] ?? format.toUpperCase(),
    frames > 1 && plural(frames, "frame"),
    slices > 1 && plural(slices, "slice"),
    positions > 1 && plural(positions, "position"),
    size.length === 1
      ? plural(size[0], "sample")
      : `${size.join(" × ")} pixels${pixelSize ? ` of ${short(pixelSize, 5)} nm` : ""}`,
    detail,
  ]
    .filter(Boolean)
    .join(", ");
}

/** @param {Store} store @param {Order} order */
function blockField(store, { info, offers, reading }) {
  const blocks = info?.blocks ?? offers?.blocks;
  if (!blocks) return nothing;
  const value = String(reading.block ?? info?.block ?? "");
  return choiceField({
    ...fieldOf(store, "block", "Block", "The file has several data sets, which are never merged."),
    choices: [...(value ? [] : [{ value, text: "Pick one…" }]), ...numbered(blocks, "Block")],
    value,
    invalid: !value,
    onPick: (block) => reread(store, { block, columns: undefined }),
  });
}

/** @param {Store} store @param {Order} order */
function columnFields(store, order) {
  const { info, offers, reading } = order;
  const columns = numbered(info?.columns ?? offers?.columns ?? [], "Column");
  if (columns.length < 2) return nothing;
  const asked = reading.columns
    ? ["", ...reading.columns].slice(-2)
    : info
      ? [info.x ?? "", info.y ?? 1]
      : [offers?.x ?? 1, ""];
  const picked = asked.map(String);
  const first = [
    [{ value: "", text: "None: count the rows" }],
    picked[1] ? [] : [{ value: "", text: "Pick one…" }],
  ];
  return ["x", "y"].map((letter, axis) =>
    choiceField({
      ...fieldOf(
        store,
        "columns",
        `${letter} column`,
        axis ? "The measured values." : "Where the samples lie.",
      ),
      id: `data-column-${letter}`,
      choices: [...first[axis], ...columns],
      value: picked[axis],
      onPick(column) {
        if (axis === 0 && !picked[1])
          return setData(store, { waiting: { ...order, offers: { ...offers, x: column } } });
        // Taking the other one's column swaps the two.
        const other = picked[1 - axis] === column ? picked[axis] : picked[1 - axis];
        const [x, y] = axis === 0 ? [column, other || "1"] : [other, column];
        reread(store, { columns: x ? [x, y] : [y] });
      },
    }),
  );
}

/** @param {Store} store @param {Order} order */
function channelField(store, { info, reading }) {
  const field = fieldOf(store, "channel", "Channel", "Each channel is solved apart.");
  if (!info?.channels && !reading.channel && !field.invalid) return nothing;
  return choiceField({
    ...field,
    choices: info?.channels ? numbered(info.channels, "Channel") : choicesOf(COLOURS),
    value: String(reading.channel ?? ""),
    onPick: (channel) => reread(store, { channel: channel || undefined }),
  });
}

/** @param {Store} store @param {number} stated @param {number} [inUse] */
function pixelField(store, stated, inUse) {
  const sizes = [...new Set([stated, inUse ?? stated])];
  const text = (/** @type {number} */ size) =>
    `nm: ${short(size, 5)} a pixel${size === stated ? ", as stated" : ""}`;
  return choiceField({
    ...fieldOf(
      store,
      "unit",
      "Positions in",
      "The file states its pixel size, which is used only if you pick it.",
    ),
    choices: [
      { value: "", text: "Pixels" },
      ...sizes.map((size) => ({ value: String(size), text: text(size) })),
    ],
    value: String(inUse ?? ""),
    onPick: (size) => resolve(store, { pixelSize: Number(size) || undefined }),
  });
}

/** @param {Store} store @param {number} frames @param {number} index */
const frameField = (store, frames, index) =>
  numberField({
    ...fieldOf(store, "frame", "Frame", "The one that the figure and the table show."),
    optional: false,
    whole: true,
    range: [1, frames, 1],
    value: index + 1,
    onValue(number, live) {
      const frame = Math.min(Math.max(Math.round(Number(number)), 1), frames) - 1;
      if (!live) resolve(store, { frame });
    },
  });

/** The overrides of plain text. @param {Store} store @param {Order} order */
export function readingFold(store, { info, reading, offers }) {
  const fault = store.state.problem?.field ?? "";
  const isText = info ? ["table", "matrix"].includes(info.format) : fault !== "channel" && fault !== "block";
  /** @param {"layout" | "decimal"} name @param {string} label @param {string} hint @param {Record<string, string>} texts */
  const override = (name, label, hint, texts) =>
    choiceField({
      ...fieldOf(store, name, label, hint),
      choices: choicesOf(texts),
      value: reading[name] ?? "",
      onPick: (value) =>
        reread(store, { [name]: value || undefined, ...(name === "layout" && { columns: undefined }) }),
    });
  const whole = [1, LAST_LINE];
  const lines = reading.lines ?? whole;
  /** @param {number} end @param {number | null} line */
  const onLine = (end, line) =>
    reread(store, { lines: lines.with(end, Math.round(line ?? whole[end])), block: undefined });
  return when(isText, () =>
    foldFor("Reading the file", ["layout", "decimal", "lines"].includes(fault) && !offers?.blocks, [
      override("layout", "Layout", "Whether the numbers are a signal or an image.", LAYOUTS),
      override("decimal", "Decimals", "The mark before a fraction.", DECIMALS),
      rangeField(
        fieldOf(store, "lines", "Lines", "Read only these lines of the text."),
        lines.map((line, end) => (line === whole[end] ? undefined : line)),
        onLine,
      ),
    ]),
  );
}
