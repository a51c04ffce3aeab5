// The types of the JavaScript API. Positions are in the unit domain, and every
// array over samples or over a grid runs with the first axis fastest.

/** @import { FileInfo, LocateOptions, OpenOptions, Plan, Report } from "./data-types.js" */

/**
 * A point source.
 * @typedef {object} Spike
 * @property {number[]} position
 * @property {number} weight
 */

/**
 * @typedef {object} Kernel
 * @property {string} type One of the catalog's kernels.
 * @property {number | number[]} [sigma] The width, or one per axis.
 * @property {number} [amplitude]
 * @property {number} [mix] The Lorentzian share of a pseudo-Voigt or variable-width line.
 * @property {number[]} [widths] The least and the greatest σ of a variable-width line.
 * @property {number} [stretch] How far an astigmatic spot's widths part with depth.
 * @property {number[]} [slopes] The least and the greatest slope of a neuron.
 */

/**
 * Where an axis's samples lie. In a file's own units, x is origin + length·x.
 * @typedef {object} Axis
 * @property {number[]} [positions]
 * @property {number} [first]
 * @property {number} [step]
 * @property {number} [origin]
 * @property {number} [length]
 * @property {string} [label]
 */

/**
 * @typedef {object} Noise
 * @property {string} [type] "gaussian" or "poisson".
 * @property {number} [sigma]
 * @property {number} [seed]
 * @property {{count: number, size: number}} [outliers]
 */

/**
 * @typedef {object} Background
 * @property {number} [level] A known constant.
 * @property {number[]} [values] Known, one per sample.
 * @property {string} [fit] Unpenalised terms: "none", "constant", "linear" or "cubic".
 * @property {{intervals: number[], floor?: number | number[], ceiling?: number}} [smooth]
 *   Cubic B-splines that are fitted with the sources.
 */

/**
 * @typedef {object} Loss
 * @property {string} type
 * @property {number} [delta] Where Huber's loss turns linear.
 * @property {number} [radius] Of the ball that must hold the residual.
 * @property {number[]} [weights] One per sample; 0 marks a missing one.
 */

/**
 * A problem and how to solve it; docs/formats.md describes each field.
 * @typedef {object} Scene
 * @property {number} [version]
 * @property {string} [name]
 * @property {number[]} samples Samples per axis; its length is the data's dimension.
 * @property {Kernel} kernel
 * @property {Axis[]} [axes]
 * @property {Spike[]} [spikes] The true sources.
 * @property {Noise} [noise]
 * @property {(number | null)[]} [measurements] null marks a missing sample.
 * @property {Background} [background]
 * @property {number} [lambda]
 * @property {string} [constraint]
 * @property {Loss} [loss]
 * @property {string} [method]
 * @property {string} [selector]
 * @property {number} [precision]
 * @property {number} [tolerance] Stops once the gap is at most this share of the objective.
 * @property {number[][]} [partition] Each point in turn splits the cell that holds it, before iteration 0.
 * @property {boolean} [polish]
 * @property {boolean} [globalConstants]
 * @property {boolean} [restrictFinal]
 * @property {string} [search]
 * @property {number} [starts]
 * @property {number[][]} [startPoints] Frank-Wolfe's starts, in place of the even spread.
 * @property {number} [particles]
 * @property {Record<string, number>} [estimates] What `locate` estimated when it posed the scene.
 * @property {{cells?: number, iterations?: number, seconds?: number, megabytes?: number}} [limits]
 */

/**
 * @typedef {Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array
 *   | Int8Array | Uint8Array | Uint8ClampedArray} TypedArray
 */

/**
 * What a call takes for a T: its lists may be read-only, and those of numbers typed arrays.
 * @template T
 * @typedef {T extends (infer Item)[]
 *   ? readonly Given<Item>[] | (number extends Item ? TypedArray : never)
 *   : T extends object ? {[Field in keyof T]: Given<T[Field]>} : T} Given
 */

/**
 * A scene as a call takes it, in which the types of kernel and loss have their defaults.
 * @typedef {Given<Omit<Scene, "kernel" | "loss"> & {kernel: Partial<Kernel>, loss?: Partial<Loss>}>} GivenScene
 */

/**
 * A valid scene with its defaults filled in.
 * @typedef {Scene & Required<Pick<Scene,
 *   "version" | "spikes" | "lambda" | "constraint" | "method" | "selector" | "precision" | "polish"
 * >>} FullScene
 */

/**
 * What a scene amounts to.
 * @typedef {object} Setup
 * @property {FullScene} scene
 * @property {number} dimension A source's number of coordinates: the samples' axes, and the kernel's extra one.
 * @property {Float64Array} measurements y, given or simulated; NaN where missing.
 * @property {Float64Array[]} positions The samples' positions, per axis.
 */

/**
 * @typedef {"running" | "converged" | "cell-limit" | "iteration-limit" | "time-limit"
 *   | "precision-limit" | "memory-limit" | "infeasible" | "cancelled"} Status
 */

/**
 * One row of a run's history.
 * @typedef {object} Iteration
 * @property {number} iteration From 0.
 * @property {number} vertices
 * @property {number} candidates
 * @property {number} level The smallest cell has edge 2^−level.
 * @property {number} objective On that grid, before any polish; Infinity while no answer is feasible.
 * @property {number} lowerBound
 */

/**
 * The state of a run. Whatever the status, it holds the best measure so far and a valid bound.
 * @typedef {object} Result
 * @property {number} version
 * @property {Status} status
 * @property {Spike[]} spikes The recovered measure.
 * @property {number[]} [background] The coefficients of the fitted background.
 * @property {number[]} [smooth] The coefficients of the smooth background.
 * @property {number} objective Infinity, like the gap, while no answer is feasible. JSON writes that as null.
 * @property {number} lowerBound Proven, over the whole continuous domain.
 * @property {number} gap
 * @property {number[]} [dual] On request: the vector that proves the lower bound, one number per sample.
 * @property {Iteration[]} history Empty before iteration 0.
 */

/**
 * A regular grid that includes both ends of each axis. An axis of size 1 is a slice at `lo`.
 * @typedef {object} Grid
 * @property {number[]} lo
 * @property {number[]} hi
 * @property {number[]} size
 */

/**
 * A local search, slide or particle move of the last iteration.
 * @typedef {object} Trial
 * @property {number[]} from
 * @property {number[]} to
 * @property {number[][]} path The points that an ascent went through; empty for other moves.
 * @property {number} height
 * @property {boolean} chosen
 */

/**
 * What it takes to draw a run. Cells, grids and points have the setup's `dimension`; `fit` is over the samples.
 * @typedef {object} Picture
 * @property {"iteration" | "polish" | "guess"} stage Whose measure and certificate these are:
 *   the last iteration's, the polish's, or those given to `judge`.
 * @property {boolean} held Whether the run has ended short of its polish, which the next step makes.
 * @property {Float64Array} cells Per cell, the low corner and then the high one: 2·dim numbers.
 * @property {Float64Array} bounds Per cell, the selector's bound on |η|.
 * @property {Uint8Array} flags Per cell: 1 if a candidate, plus 2 if about to split.
 * @property {Float64Array} certificate The signed η on a regular grid over the domain, ends included.
 * @property {number[]} certificateSize That grid's points per axis.
 * @property {Grid & {values: Float64Array}} [view] η on the grid asked for as `view`.
 * @property {Float64Array} fit The model at the samples, backgrounds included.
 * @property {Float64Array} [baseline] The backgrounds' share of `fit`, if the scene has any.
 * @property {Spike[]} points Frank-Wolfe's support or the particles; empty for grid methods.
 * @property {Trial[]} trials
 * @property {Float64Array} seconds Solving time up to the end of each row of the history.
 */

/** @typedef {Result & Picture} Frame */

/**
 * A guess as a frame without cells or history, whose status is "running". `peak` is the
 * greatest height found of its certificate, and `peakAt` where: the place for another spike.
 * @typedef {Frame & {peak: number, peakAt: number[]}} Judgement
 */

/**
 * Why the cell around a point was kept or split.
 * @typedef {object} CellReport
 * @property {number[]} lo
 * @property {number[]} hi
 * @property {number} level
 * @property {number} bound
 * @property {boolean} candidate
 * @property {boolean} splitting
 * @property {number} peak The height of |η| in the cell, found by sampling.
 * @property {number[]} peakAt
 * @property {number | null} gradient Above 0 proves that the cell holds no maximiser; null without the test.
 */

/**
 * One iteration, measured against the optimum.
 * @typedef {object} StudyRow
 * @property {number} iteration
 * @property {number} vertices
 * @property {number} level
 * @property {number} uniformVertices The vertices of a uniform grid as fine as this one.
 * @property {number} distance From the optimal positions to the nearest vertices.
 * @property {number} dualError ‖q − q*‖.
 * @property {number} objectiveError
 * @property {number} gap
 * @property {number} seconds
 */

/**
 * @typedef {object} Study
 * @property {Status} status How the measured run ended.
 * @property {StudyRow[]} rows
 * @property {Pick<Result, "status" | "spikes" | "objective" | "gap">} optimum
 */

/**
 * Whether the assumption of the paper's theorem appears to hold. A heuristic, from local search.
 * @typedef {object} Degeneracy
 * @property {boolean} holds
 * @property {string} reason Why not; empty if it holds.
 * @property {(Spike & {curvature: number})[]} sources With the least downward curvature of the
 *   certificate's height at each: Infinity on the boundary, where no direction is level.
 * @property {number} otherPeak The greatest height at a local maximum that is no source.
 * @property {number[] | null} otherPeakAt null if none was found.
 */

/**
 * @typedef {object} Choice
 * @property {string} name
 * @property {string} summary
 * @property {boolean} heuristic
 * @property {string[]} [parameters] The fields that go with it, such as "sigma".
 * @property {number} [extraAxes] Of a kernel: how many more coordinates a source has than the samples.
 */

/**
 * @typedef {object} Preset
 * @property {string} id
 * @property {string} title
 * @property {string} group
 * @property {string} notice A line on what to look for.
 * @property {Scene} scene
 * @property {Partial<Scene>} [compare] The fields that differ in a second pane.
 */

/**
 * Everything that can be picked.
 * @typedef {Record<
 *   "kernels" | "losses" | "constraints" | "methods" | "selectors" | "searches" | "noises" | "fits",
 *   Choice[]
 * > & {presets: Preset[]}} Catalog
 */

/**
 * One choice, as it would apply to a scene.
 * @typedef {object} Option
 * @property {string} field Such as "selector" or "kernel.type".
 * @property {string | boolean} value
 * @property {string} [refused] Why it cannot be picked.
 * @property {{[Field in keyof Scene]?: Scene[Field] | null}} patch The fields to replace; null deletes one.
 */

/**
 * What a call rejects with. `field` names the field or the option at fault, if one is,. `columns` and
 * `blocks` are those of a file that could not be read.
 * @typedef {Error & {field?: string, columns?: string[], blocks?: string[]}} SolverError
 */

/**
 * @typedef {object} RunOptions
 * @property {AbortSignal} [signal] Ends the run early, with the status "cancelled".
 * @property {(row: Iteration) => void} [onProgress] Gets the last completed row, some 50 times a second.
 * @property {Given<Grid>} [view] A further grid on which a frame carries η.
 * @property {boolean} [hold] Stops short of the polish, which a later call without `hold` makes.
 * @property {boolean} [dual] Adds the dual vector to the result.
 */

/**
 * One run of one scene, in a worker of its own. Calls run in the order in which they were made.
 * @typedef {object} Solver
 * @property {(scene: GivenScene | string) => Promise<Setup>} configure
 *   Sets the scene, an object or JSON text. If it is refused, the last good one stays in force.
 * @property {(options?: RunOptions) => Promise<Frame>} step One iteration.
 * @property {(options?: RunOptions) => Promise<Frame>} reset Goes back to before iteration 0.
 * @property {(iteration: number, options?: RunOptions) => Promise<Frame>} seek
 *   Replays to the end of that iteration, or of the run; −1 is the start.
 * @property {{
 *   (options: RunOptions & {frame: true}): Promise<Frame>,
 *   (options?: RunOptions & {frame?: boolean}): Promise<Result>,
 * }} solve Runs to the end.
 * @property {(scene: GivenScene | string, options?: RunOptions) => Promise<{setup: Setup, frame: Frame}>} update
 *   Configures and solves in one round trip.
 * @property {(scene: GivenScene | string, options?: {signal?: AbortSignal}) => Promise<void>} rehearse
 *   Does the work of `update` and keeps nothing, so that the browser optimises the code.
 * @property {(points: Given<number[][]>, options?: RunOptions) => Promise<Frame>} split
 *   One iteration that splits the cell around each point, in place of the selector's choice.
 * @property {(spikes: Given<Spike[]>, options?: Pick<RunOptions, "view" | "signal">) => Promise<Judgement>} judge
 *   The cost, lower bound and certificate of a guess, leaving the run as it is. An abort rejects.
 * @property {(grid: Given<Grid>) => Promise<Float64Array>} certificate The signed η on a grid.
 * @property {(grid: Given<Grid>) => Promise<Float64Array>} curve A spline scene's fitted curve on a grid.
 * @property {(point: Given<number[]>) => Promise<CellReport>} inspect
 * @property {(options?: {signal?: AbortSignal}) => Promise<Study>} study
 *   Measures a whole run of the scene, leaving this one as it is. An abort rejects.
 * @property {(options?: {signal?: AbortSignal}) => Promise<Degeneracy>} degeneracy
 *   Examines the best answer so far, leaving the run as it is. An abort rejects.
 * @property {(scene: GivenScene | string) => Promise<FullScene>} validate Checks a scene without setting it.
 * @property {() => Promise<Catalog>} catalog
 * @property {(scene: GivenScene) => Promise<Option[]>} options
 * @property {(file: Blob | ArrayBuffer | Uint8Array | string | null, options?: OpenOptions) => Promise<FileInfo>} open
 *   Opens a data file, or a table's text; null is the last one given. A failure keeps the last good one.
 * @property {(options?: LocateOptions) => Promise<Plan>} plan
 *   Poses a frame of the open file as a scene, without setting it. An abort rejects.
 * @property {(options?: {signal?: AbortSignal, curves?: boolean}) => Promise<Report>} sources
 *   Refits the current result, in the units of the scene's file. An abort rejects.
 * @property {(options?: LocateOptions) => Promise<Plan & Report>} locate
 *   `plan`, `configure`, `solve` and `sources` in one. An abort rejects.
 * @property {(options?: LocateOptions) => Promise<Omit<Plan, "scene"> & Report>} report
 *   `locate` without the scene, leaving the run as it is. An abort rejects.
 * @property {() => Promise<{bytes: number}>} memory The size of the instance's memory, which never shrinks.
 * @property {"worker" | "blob-worker" | "main-thread"} thread Where the solver runs.
 * @property {() => void} dispose Ends the worker. Calls under way, and later ones, reject.
 */

/**
 * @typedef {object} SolverOptions
 * @property {(loaded: number, total: number) => void} [onLoad] Bytes of WebAssembly so far, and in all.
 * @property {string | URL} [assets] The folder that holds the .wasm files and worker.js,
 *   if a bundler has moved this module away from them.
 */

export {};
