// The page: one <spike-grid>, tied to the address bar and to a theme switch.

import { defineSpikeGrid } from "./element/spike-grid.js";

const THEME_KEY = "spikegrid-theme";

const grid = /** @type {HTMLElement} */ (document.querySelector("spike-grid"));
const themeSwitch = /** @type {HTMLElement} */ (document.querySelector("#theme"));
const darkSystem = matchMedia("(prefers-color-scheme: dark)");

/**
 * Storage and history throw in a sandboxed frame, where the page does without them.
 * @template T
 * @param {() => T} action
 */
function ifAllowed(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function isDark() {
  const theme = grid.getAttribute("theme");
  return theme === "dark" || (theme !== "light" && darkSystem.matches);
}

function showTheme() {
  themeSwitch.setAttribute("aria-pressed", String(isDark()));
}

const savedTheme = ifAllowed(() => localStorage.getItem(THEME_KEY));
if (savedTheme) grid.setAttribute("theme", savedTheme);

// An iframe's parameters are the element's attributes.
for (const [name, value] of new URLSearchParams(location.search)) {
  if (["hide", "lock", "theme", "start", "preset"].includes(name)) grid.setAttribute(name, value);
}
if (location.hash.length > 1) grid.setAttribute("link", location.hash);

addEventListener("hashchange", () => grid.setAttribute("link", location.hash));
grid.addEventListener("linkchange", (event) => {
  const address = new URL(location.href);
  address.hash = /** @type {CustomEvent<string>} */ (event).detail;
  // A frame shares its history with the page around it, and leaves that alone.
  const isPage = "isVisit" in event && event.isVisit && window === top;
  ifAllowed(() => history[isPage ? "pushState" : "replaceState"](null, "", address));
});

themeSwitch.addEventListener("click", () => {
  const theme = isDark() ? "light" : "dark";
  grid.setAttribute("theme", theme);
  ifAllowed(() => localStorage.setItem(THEME_KEY, theme));
  showTheme();
});
darkSystem.addEventListener("change", showTheme);
showTheme();

defineSpikeGrid();
