import { node } from "./node.js";

/** Runs after the messages that are waiting, without the delay that browsers add to timers. @param {() => void} task */
export function nextTask(task) {
  if (node) {
    setImmediate(task);
    return;
  }
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    task();
  };
  port2.postMessage(null);
}
