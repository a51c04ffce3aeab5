// A clock, timers and animation frames that move only when a test says so.

const settle = () => new Promise(setImmediate);

export function fakeDisplay(t) {
  const callbacks = [];
  const timers = new Map();
  const display = {
    now: 0,
    /** Runs the callbacks that wait for a frame. */
    async frame() {
      await settle();
      for (const callback of callbacks.splice(0)) callback();
      await settle();
    },
    /** Lets time pass, and runs the timers that are due by then, but none that they set. */
    async wait(milliseconds = 0) {
      await settle();
      display.now += milliseconds;
      for (const [id, { at, action }] of [...timers]) if (at <= display.now && timers.delete(id)) action();
      await settle();
    },
  };
  t.mock.method(performance, "now", () => display.now);
  t.mock.method(globalThis, "setTimeout", (action, delay = 0) => {
    const id = Symbol();
    timers.set(id, { at: display.now + delay, action });
    return id;
  });
  t.mock.method(globalThis, "clearTimeout", (id) => timers.delete(id));
  globalThis.requestAnimationFrame = (callback) => callbacks.push(callback);
  t.after(async () => {
    await display.frame();
    delete globalThis.requestAnimationFrame;
  });
  return display;
}
