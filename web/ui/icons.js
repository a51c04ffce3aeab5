import { html } from "lit/html.js";

/** Outlines on a 20×20 grid. */
const PATHS = {
  play: "M6.5 4v12l9.5-6z",
  pause: "M6 4.5h1.5v11H6zM12.5 4.5H14v11h-1.5z",
  step: "M5 5v10l7-5zM15 5v10",
  end: "M3 5.5v9l5.5-4.5zM9 5.5v9l5.5-4.5zM17 5v10",
  reset: "M4.2 11a6 6 0 1 0 1.3-5L3.5 8M3.5 4v4h4",
  undo: "M7.5 4.5 4 8l3.5 3.5M4 8h8a4 4 0 0 1 0 8H9",
  redo: "M12.5 4.5 16 8l-3.5 3.5M16 8H8a4 4 0 0 0 0 8h3",
  compare: "M3 4.5h5.5v11H3zM11.5 4.5H17v11h-5.5z",
  file: "M5 3h6.5L15 6.5V17H5zM11 3v4h4",
  share: "M10 12.5V3M6.5 6 10 2.8 13.5 6M4 10.5V17h12v-6.5",
  present: "M3 4h14v9H3zM10 13v3.5M6.5 16.5h7",
  zoom: "M9 3.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM13 13l4 4M6.8 9h4.4M9 6.8v4.4",
  close: "M5.5 5.5l9 9M14.5 5.5l-9 9",
};

/** @typedef {keyof typeof PATHS} IconName */

/** @param {IconName} name */
export const icon = (name) =>
  html`<svg viewBox="0 0 20 20" class="icon icon-${name}" aria-hidden="true"><path d=${PATHS[name]} /></svg>`;
