/**
 * @import { Pen } from "./draw/pen.js"
 * @import { LegendEntry } from "./draw/stage.js"
 * @import { Theme } from "./theme.js"
 */
import { setLegend } from "./draw/legend.js";
import { canvasPen } from "./draw/pen.js";
import { svgPen } from "./draw/svg-pen.js";

/** Pixels of a PNG per pixel of the screen: enough for a slide or for print. */
const PNG_RATIO = 3;

/**
 * A picture as a file, with its legend below.
 *
 * @param {{title: string, width: number, height: number, legend: LegendEntry[], draw: (pen: Pen) => void}} picture
 * @param {Theme} theme
 * @param {"png" | "svg"} format
 * @returns {Promise<Blob>}
 */
export async function exportPicture(picture, theme, format) {
  const area = { x: 12, y: picture.height + 8, width: picture.width - 24 };
  const legend = setLegend(theme, picture.legend, area);
  const size = { width: picture.width + 6, height: area.y + legend.height + 6 };
  /** @param {Pen} pen */
  const draw = (pen) => {
    pen.boxes([0, 0, size.width, size.height], theme.surface);
    picture.draw(pen);
    legend.draw(pen);
  };

  if (format === "svg") {
    const pen = svgPen(size, theme.font, { title: picture.title });
    draw(pen);
    return new Blob([new XMLSerializer().serializeToString(pen.root)], { type: "image/svg+xml" });
  }
  const canvas = document.createElement("canvas");
  draw(canvasPen(canvas, size, PNG_RATIO, theme));
  return new Promise((resolve, reject) => {
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error("The browser could not encode the picture.")),
    );
  });
}
