/**
 * A line of questions to the solver: one is under way, and only the newest waits behind it. A solver
 * that has moved on may refuse one. The page reports its errors, so here that is no fault.
 *
 * @returns {(question: () => Promise<void>) => Promise<void>}
 */
export function questions() {
  let busy = false;
  /** @type {(() => Promise<void>) | null} */
  let waiting = null;
  return async (question) => {
    waiting = question;
    if (busy) return;
    for (busy = true; waiting; ) {
      const ask = waiting;
      waiting = null;
      await ask().catch(() => {});
    }
    busy = false;
  };
}
