// Where the page's and the embed's files are.

/** @returns {string | undefined} */
function scriptUrl() {
  if (typeof document === "undefined") return undefined;
  const script = document.currentScript;
  if (script instanceof HTMLScriptElement) return script.src;
  // Loaded as a module. The same file must parse as a classic script, which
  // rules out import.meta, but the top of a stack trace names it too.
  const url = new Error().stack?.match(/(?:https?|file):\/\/\S+?(?=:\d+:\d+)/)?.[0];
  return url?.split("#")[0] === location.href.split("#")[0] ? undefined : url;
}

const script = scriptUrl();

/** The URL of the folder that this script came from; null if it stands in the page itself. */
export const assetsUrl = script ? new URL(".", script).href : null;
