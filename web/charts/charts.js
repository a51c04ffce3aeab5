export { Charts } from "../figure/charts/charts.js";
