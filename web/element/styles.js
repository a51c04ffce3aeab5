import chartStyles from "../charts/charts.css";
import { dataStyles } from "../data/panel.js";
import figureStyles from "../figure/figure.css";
import ownStyles from "../styles/element.css";

/** @type {CSSStyleSheet | undefined} */
let sheet;

/** One constructed sheet for all elements: a content security policy would refuse a style tag. */
export function styleSheet() {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync([ownStyles, figureStyles, chartStyles, dataStyles].join("\n"));
  }
  return sheet;
}
