/**
 * Returns a function that runs `job`, never twice at once.
 * Calls made during a run share one more run, so the last change is always seen.
 */
export function oneAtATime(): (job: () => Promise<void>) => Promise<void> {
  let running: Promise<void> = Promise.resolve();
  let waiting: Promise<void> | undefined;
  return (job) => {
    waiting ??= running.then(() => {
      waiting = undefined;
      return job();
    });
    running = waiting.catch(() => {});
    return waiting;
  };
}
