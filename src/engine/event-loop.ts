let queue: Promise<void> = Promise.resolve();

/**
 * Resolves once the event loop has had a turn. Callers go one to a turn, so twenty fits at once
 * hold the loop no longer than one does.
 */
export function nextTurn(): Promise<void> {
  queue = queue.then(() => new Promise<void>(defer));
  return queue;
}

/** Browsers delay nested timers by 4 ms, or by a second in a hidden tab, but not messages. */
function defer(resume: () => void): void {
  if (typeof setImmediate === 'function') {
    setImmediate(resume);
  } else if (typeof MessageChannel === 'function') {
    const { port1, port2 } = new MessageChannel();
    const receive = (): void => {
      port1.close();
      resume();
    };
    Object.assign(port1, { onmessage: receive });
    port2.postMessage(0);
  } else {
    setTimeout(resume, 0);
  }
}
