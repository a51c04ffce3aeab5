/** @import { FigureNames } from "../../state/lesson/course.js" */
import { LABELS } from "../../figure/labels.js";
import { ABSCISSAS, CHARTS, LAYERS, MARKS } from "../../figure/view.js";

/** @type {FigureNames} */
export const FIGURE_NAMES = {
  marks: MARKS,
  labels: Object.keys(LABELS),
  layers: LAYERS,
  charts: CHARTS,
  abscissas: ABSCISSAS,
};
