/**
 * @import { Board } from "./board.js"
 * @import { Layout } from "./draw/layout.js"
 * @import { Pen } from "./draw/pen.js"
 * @import { Theme } from "./theme.js"
 */
import { setLegend } from "./draw/legend.js";
import { canvasPen, dryPen } from "./draw/pen.js";
import { svgPen } from "./draw/svg-pen.js";

/** Pixels of a PNG per pixel of the screen: enough for a slide or for print. */
const PNG_RATIO = 3;

/**
 * The picture on show with its legend below, less the marks that are switched off.
 *
 * @param {Board} board
 * @param {Layout} layout
 * @param {Theme} theme
 * @param {"png" | "svg"} format
 * @returns {Promise<Blob>}
 */
export async function exportPicture(board, layout, theme, format) {
  const { model, drawing, view, options } = board;
  if (!model) throw new Error("There is no picture to export yet.");
  const canvas = document.createElement("canvas");
  const entries = drawing.legend.filter(({ mark }) => !mark || !view.hidden.includes(mark));
  const area = { x: 12, y: layout.height + 8, width: layout.width - 24 };
  const legend = setLegend(dryPen(1, theme.font), entries, area);
  const size = { width: layout.width + 6, height: area.y + legend.height + 6 };
  /** @param {Pen} pen */
  const draw = (pen) => {
    pen.boxes([0, 0, size.width, size.height], theme.surface);
    board.capture(model, layout, theme)(pen);
    legend.draw(pen, theme);
  };

  if (format === "svg") {
    const pen = svgPen(size, theme.font, { title: model.scene.name || options.label });
    draw(pen);
    return new Blob([new XMLSerializer().serializeToString(pen.root)], { type: "image/svg+xml" });
  }
  draw(canvasPen(canvas, size, PNG_RATIO, theme));
  return new Promise((resolve, reject) => {
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error("The browser could not encode the picture.")),
    );
  });
}
