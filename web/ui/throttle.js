/**
 * Runs an action at most once per interval: at once if it may, and otherwise when the time is up.
 * @param {() => void} action
 * @param {number} milliseconds
 * @returns {{request: () => void, cancel: () => void}}
 */
export function throttle(action, milliseconds) {
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  let wanted = false;

  function cancel() {
    clearTimeout(timer);
    timer = undefined;
    wanted = false;
  }

  function request() {
    wanted = timer !== undefined;
    if (wanted) return;
    timer = setTimeout(() => {
      timer = undefined;
      if (wanted) request();
    }, milliseconds);
    action();
  }

  return { request, cancel };
}
