import { assetsUrl } from "../../solver/assets.js";

/**
 * @typedef {object} Embedding
 * @property {string} link The fragment that holds the scene.
 * @property {string[]} hide
 * @property {string[]} lock
 * @property {string} theme "light", "dark", or "" to follow the reader's.
 * @property {string} start "play", "paused", or "" for where the link is.
 * @property {string} title
 */

/** The address of the whole page, which is not where an element in someone else's page is. */
function pageUrl() {
  return assetsUrl ? `${assetsUrl}index.html` : location.href.replace(/[?#].*/, "");
}

/** @param {Embedding} embedding */
export function addressOf(embedding) {
  const query = optionsOf(embedding).map(([name, value]) => `${name}=${value.replaceAll(" ", ",")}`);
  return `${pageUrl()}${query.length > 0 ? "?" : ""}${query.join("&")}#${embedding.link}`;
}

/** @param {Embedding} embedding */
export function iframeSnippet(embedding) {
  return tag("iframe", [
    ["src", addressOf(embedding)],
    ["title", embedding.title],
    ["width", "100%"],
    ["height", "680"],
    ["loading", "lazy"],
    ["allow", "fullscreen"],
    ["frameborder", "0"],
  ]);
}

/**
 * @param {Embedding} embedding
 * @returns {string | null} Null in the single file, which has no script to point to.
 */
export function elementSnippet(embedding) {
  if (!assetsUrl) return null;
  const script = tag("script", [["src", `${assetsUrl}embed.js`]]);
  return `${script}\n${tag("spike-grid", [...optionsOf(embedding), ["link", embedding.link]])}`;
}

/** @param {Embedding} embedding */
function optionsOf({ hide, lock, theme, start }) {
  return Object.entries({ hide: hide.join(" "), lock: lock.join(" "), theme, start }).filter(
    ([, value]) => value,
  );
}

/**
 * @param {string} name
 * @param {string[][]} attributes
 */
function tag(name, attributes) {
  /** @type {Record<string, string>} */
  const entities = { "&": "&amp;", '"': "&quot;", "<": "&lt;", ">": "&gt;" };
  const written = attributes.map(
    ([key, value]) => ` ${key}="${value.replace(/[&"<>]/g, (c) => entities[c])}"`,
  );
  return `<${name}${written.join("")}></${name}>`;
}
