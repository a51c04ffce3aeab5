// The types of the calls on data files; docs/data.md and docs/files.md describe each option.

/**
 * Overrides what is otherwise told from a file's content.
 * @typedef {object} OpenOptions
 * @property {(string | number)[]} [columns] x and y, or y alone, by name or by number from 1.
 * @property {string} [layout] "table" or "matrix".
 * @property {string} [decimal] "point" or "comma".
 * @property {number[]} [lines] The first and the last line to read, from 1.
 * @property {string | number} [channel] Of a stack, by name or by number from 1; of a colour image, "red", "green", "blue" or "sum".
 * @property {string | number} [block] Of a file that has several, by number from 1 or by words of its name.
 * @property {AbortSignal} [signal]
 */

/**
 * A file as it was understood.
 * @typedef {object} FileInfo
 * @property {string} format "table", "matrix", "jcamp", "spe", "fits", "png" or "tiff".
 * @property {string} detail
 * @property {number[]} size Samples per axis.
 * @property {number} frames
 * @property {string[]} [columns]
 * @property {number} [x] The column in use, from 1; absent where rows are counted.
 * @property {number} [y]
 * @property {string[]} [blocks] Their names, if there are several.
 * @property {number} [block] The one in use, from 1.
 * @property {string[]} [channels] Likewise; a name may be empty.
 * @property {number} [channel] Absent while the frames are those of all channels.
 * @property {number} [slices]
 * @property {number} [times]
 * @property {number} [positions]
 * @property {number} [pixelSize] In nanometres, as the file states it. It is never applied.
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
 * @property {string} [shape] The typical line shape.
 * @property {number} [noiseGain] The variance that each unit of signal adds.
 * @property {number} [shapeError] As a share of a source's height.
 * @property {number} [saturated] Samples at the detector's limit, which are left out.
 * @property {string[]} [notes]
 */

/** @typedef {{channel: number, slice: number, time: number, position: number}} Place Of a frame in its stack, from 1. */
/** @typedef {{scene: import("./types.js").Scene, estimates: Estimates, place: Place}} Plan */

/**
 * A source in the file's own units. An error is one standard deviation.
 * @typedef {object} Source
 * @property {number[]} position
 * @property {number} weight The peak's height above the background.
 * @property {number} area
 * @property {number} background
 * @property {number[]} [sigma] Along each axis. It and the errors are absent if the kernel is no line shape.
 * @property {number[]} [positionError]
 * @property {number} [weightError]
 * @property {number} [areaError]
 * @property {number} [tail] The decay length of an exponential tail; negative towards lower x.
 * @property {number} [mix] The Lorentzian share.
 */

/**
 * How well the sources and their background explain the data.
 * @typedef {object} Fit
 * @property {number} residual Root mean square over the noise: about 1 if the model is right.
 * @property {{from: number[], to: number[], residual: number}[]} [misfits] The worst regions.
 * @property {string} [warning] Where the fit is poor, and what to try.
 */

/**
 * The sources of a frame, and the certificate of the solve that they were refitted from.
 * @typedef {object} Report
 * @property {Source[]} sources
 * @property {{position: number[], value: number}[]} [outliers] Samples too sharp for a source, which are left out.
 * @property {Fit} fit
 * @property {{fit: Float64Array, background: Float64Array}} [curves] On request: the model, and its background, at each sample.
 * @property {import("./types.js").Status} status
 * @property {number} atoms Spikes of the certified solution.
 * @property {number} objective
 * @property {number} lowerBound
 * @property {number} gap
 * @property {string} certifies The problem that the gap is about, in words.
 */

export {};
