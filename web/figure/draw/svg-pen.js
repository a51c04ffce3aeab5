/** @import { Path, Pen } from "./pen.js" */

import { BASELINE, cssFont, imageMatrix, measureText, TEXT_SIZE } from "./pen.js";

const NAMESPACE = "http://www.w3.org/2000/svg";
const HAIR = 0.6;

/** @param {number} value */
const round = (value) => Math.round(value * 100) / 100;

/**
 * A pen that writes SVG. It builds elements, not markup, so users' labels stay text.
 *
 * @param {{width: number, height: number}} size
 * @param {string} family
 * @param {{title?: string, hair?: number}} options A `hair` of whole device pixels keeps boxes sharp.
 * @returns {Pen & {root: SVGSVGElement}}
 */
export function svgPen({ width, height }, family, { title, hair }) {
  const root = document.createElementNS(NAMESPACE, "svg");

  /** @type {Element} */
  let parent = root;
  let clips = 0;

  /** @typedef {Record<string, string | number | undefined>} Attributes */
  /**
   * @param {Element} node
   * @param {Attributes} attributes
   */
  const set = (node, attributes) => {
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== undefined) node.setAttribute(name, String(value));
    }
    return node;
  };
  /**
   * @param {string} tag
   * @param {Attributes} attributes
   */
  const add = (tag, attributes, into = parent) =>
    into.appendChild(set(document.createElementNS(NAMESPACE, tag), attributes));

  set(root, {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": family,
    "stroke-linejoin": "round",
    "stroke-linecap": "round",
  });
  if (title) add("title", {}).textContent = title;

  return {
    hair: hair ?? HAIR,

    path(trace, { fill = "none", stroke, width, dash, alpha }) {
      let d = "";
      /** @type {Path} */
      const path = {
        moveTo: (x, y) => (d += `M${round(x)} ${round(y)}`),
        lineTo: (x, y) => (d += `L${round(x)} ${round(y)}`),
        closePath: () => (d += "Z"),
        circle(x, y, radius) {
          const r = round(radius);
          d += `M${round(x + r)} ${round(y)}a${r} ${r} 0 1 1 ${-2 * r} 0a${r} ${r} 0 1 1 ${2 * r} 0`;
        },
      };
      trace(path);
      const style = {
        fill,
        stroke,
        "stroke-width": width,
        "stroke-dasharray": dash?.join(" "),
        "stroke-linecap": dash && "butt",
        opacity: alpha,
      };
      if (d) add("path", { d, ...style });
    },

    boxes(boxes, fill, alpha) {
      let d = "";
      for (let i = 0; i < boxes.length; i += 4) {
        const [x, across] = extent(boxes[i], boxes[i + 2], hair ?? HAIR);
        const [y, down] = extent(boxes[i + 1], boxes[i + 3], hair ?? HAIR);
        d += `M${x} ${y}h${across}v${down}h${-across}z`;
      }
      if (d) add("path", { d, fill, opacity: alpha, "shape-rendering": hair && "crispEdges" });
    },

    text(text, x, y, { fill, size = TEXT_SIZE, bold, anchor, upright, alpha }) {
      const attributes = {
        transform: `translate(${round(x)} ${round(y)})${upright ? " rotate(-90)" : ""}`,
        y: round(BASELINE * size),
        "font-size": size,
        "font-weight": bold ? 600 : undefined,
        "text-anchor": anchor,
        opacity: alpha,
      };
      // XML cannot hold control characters at all, and a file's column name might.
      add("text", { ...attributes, fill }).textContent = text.replace(/\p{Cc}/gu, " ");
    },

    measure: (text, size, bold) => measureText(text, cssFont(family, size, bold)),

    image(make, corners, smooth, alpha) {
      const image = make();
      add("image", {
        width: image.width,
        height: image.height,
        transform: `matrix(${imageMatrix(image, corners).join(" ")})`,
        "image-rendering": smooth ? undefined : "pixelated",
        opacity: alpha,
      }).setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", image.toDataURL());
    },

    clip(rect, draw) {
      const id = `clip${clips++}`;
      add("rect", { ...rect }, add("clipPath", { id }));
      const outer = parent;
      parent = add("g", { "clip-path": `url(#${id})` });
      draw();
      parent = outer;
    },

    root,
  };
}

/**
 * The start and the length of a rectangle's side, at least a hairline.
 *
 * @param {number} a
 * @param {number} b
 * @param {number} hair
 */
function extent(a, b, hair) {
  const length = Math.abs(round(b) - round(a));
  return length < hair ? [round((a + b - hair) / 2), hair] : [round(Math.min(a, b)), round(length)];
}
