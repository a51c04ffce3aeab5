// Where the page's and the embed's files are.

/** @returns {string | undefined} */
function scriptUrl() {
  const script = document.currentScript;
  if (script instanceof HTMLScriptElement) return script.src;
  // Loaded as a module. The same file must parse as a classic script, which
  // rules out import.meta, but the top of a stack trace names it too.
  return new Error().stack?.match(/(?:https?|file):\/\/\S+?(?=:\d+:\d+)/)?.[0];
}

const script = scriptUrl();

/** The URL of the folder that this script came from; null in the single file. */
export const assetsUrl = script ? new URL(".", script).href : null;
