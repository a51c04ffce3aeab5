// The types of the calls on data files; docs/own-data.md describes each option.

/**
 * Overrides what is otherwise told from a file's content.
 * @typedef {object} OpenOptions
 * @property {(string | number)[]} [columns] x and y, or y alone, by name or by number from 1.
 * @property {string} [layout] "table" or "matrix".
 * @property {string} [decimal] "point" or "comma".
 * @property {number[]} [lines] The first and the last line to read, from 1.
 * @property {string} [channel] "red", "green", "blue" or "sum".
 */

/**
 * A file as it was understood.
 * @typedef {object} FileInfo
 * @property {string} format "table", "matrix", "png" or "tiff".
 * @property {string} detail
 * @property {number[]} size Samples per axis.
 * @property {number} frames
 * @property {string[]} [columns]
 * @property {number} [x] The column in use, from 1; absent where rows are counted.
 * @property {number} [y]
 * @property {string[]} [notes] What was assumed or left out.
 */

/**
 * Overrides what is otherwise estimated.
 * @typedef {object} LocateOptions
 * @property {number} [frame] From 0.
 * @property {number} [sigma] In pixels, or in a signal's x units.
 * @property {number} [noise]
 * @property {number} [lambda]
 * @property {string} [shape]
 * @property {number} [mix]
 * @property {string} [loss]
 * @property {string} [constraint]
 * @property {string} [background]
 * @property {number} [offset]
 * @property {number} [gain]
 * @property {number} [pixelSize]
 * @property {number[]} [crop] [x0, x1] or [x0, x1, y0, y1].
 * @property {number} [precision]
 * @property {number} [seconds]
 * @property {number} [maxSamples] A larger frame must be cropped. By default 2048 × 2048.
 * @property {AbortSignal} [signal]
 * @property {(row: import("./types.js").Iteration) => void} [onProgress]
 */

/**
 * The values in force for a frame, estimated or given.
 * @typedef {object} Estimates
 * @property {number} sigma
 * @property {number} noise
 * @property {number} lambda
 * @property {number} height Of the faintest lone source that λ lets through.
 * @property {string} background
 * @property {number} missing Samples without a value.
 * @property {string[]} [notes]
 */

/** @typedef {{scene: import("./types.js").Scene, estimates: Estimates}} Plan */

/**
 * A source in the file's own units.
 * @typedef {object} Source
 * @property {number[]} position
 * @property {number} weight The peak's height above the background.
 * @property {number} area
 * @property {number} background
 */

/**
 * The sources of a frame, and the certificate of the solve that they were refitted from.
 * @typedef {object} Report
 * @property {Source[]} sources
 * @property {import("./types.js").Status} status
 * @property {number} atoms Spikes of the certified solution.
 * @property {number} objective
 * @property {number} lowerBound
 * @property {number} gap
 * @property {string} certifies The problem that the gap is about, in words.
 */

export {};
