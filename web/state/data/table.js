// Sources as `spikegrid locate` prints them; cmd/spikegrid/locate_columns.go has the same columns.

/** @import { FileInfo, Place, Report, Source } from "../../solver/data-types.js" */
/** @import { Scene } from "../../solver/types.js" */
/** @import { Origin } from "./slice.js" */

/** @typedef {{place?: Place, values: Float64Array}} Packed A frame's sources, each as the numbers of its columns. */

const SIGNAL = ["x", "weight", "area", "background", "sigma", "x_error"];
export const IMAGE = ["x", "y", "weight", "area", "background", "sigma_x", "sigma_y", "x_error", "y_error"];

/** A stack has too many sources to keep as objects. @param {Source[]} sources @param {Place} [place] @returns {Packed} */
export function packed(sources, place) {
  const values = sources.flatMap(({ position, weight, area, background, sigma, positionError }) => {
    const unknown = position.map(() => Number.NaN);
    return [...position, weight, area, background, ...(sigma ?? unknown), ...(positionError ?? unknown)];
  });
  return { place, values: Float64Array.from(values) };
}

/** The fields that say where a frame lies, in the stacks where its number does not. @param {Partial<FileInfo>} info */
const placeFields = ({ channel, slices = 0, positions = 0 }) =>
  /** @type {(keyof Place)[]} */ ([
    ...(channel ? ["channel"] : []),
    ...(slices > 1 || positions > 1 ? ["slice", "time", "position"] : []),
  ]);

/** @param {Partial<FileInfo>} info */
const channelName = ({ channels, channel = 0 }) => channels?.[channel - 1] ?? "";

/**
 * The rows of consecutive frames, the header first.
 * @param {Partial<FileInfo> & {size: number[]}} info @param {Packed[]} frames @param {number} [first] The first one's index.
 */
export function rowsOf(info, frames, first = 0) {
  const isImage = info.size.length > 1;
  const [columns, fields] = [isImage ? IMAGE : SIGNAL, placeFields(info)];
  const isNamed = info.channels?.some(Boolean);
  /** @type {(string | number)[][]} */
  const rows = [[...(isImage ? ["frame"] : []), ...columns, ...fields, ...(isNamed ? ["channel_name"] : [])]];
  for (const [index, { place, values }] of frames.entries()) {
    const before = isImage ? [first + index + 1] : [];
    const after = [...fields.map((field) => place?.[field] ?? ""), ...(isNamed ? [channelName(info)] : [])];
    for (let at = 0; at < values.length; at += columns.length)
      rows.push([...before, ...values.subarray(at, at + columns.length), ...after]);
  }
  return rows;
}

/** @param {Scene} scene @param {Report} report @param {Origin} [origin] None for a saved scene. */
export const tableOf = (scene, report, origin) =>
  rowsOf(
    origin?.info ?? { size: scene.samples },
    [packed(report.sources, origin?.place)],
    origin?.options.frame,
  );

/** The same as JSON. @param {Scene} scene @param {Report} report @param {Origin} [origin] */
export function documentOf(scene, { curves: _, ...report }, origin) {
  const about = origin && {
    file: origin.file.name,
    frame: (origin.options.frame ?? 0) + 1,
    ...(placeFields(origin.info).length > 0 && origin.place),
    channelName: channelName(origin.info) || undefined,
    notes: origin.info.notes,
    estimates: {
      ...origin.estimates,
      lambda: (origin.estimates.lambda * Number(scene.lambda)) / Number(origin.posed.lambda),
    },
  };
  return { version: 1, frames: [{ file: scene.name, frame: 1, ...about, ...report }], complete: true };
}
