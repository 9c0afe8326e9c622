export const endingSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Lets `work` take back what it has begun when the process is told to end. Told twice, it ends at once. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stopListening = (): void => endingSignals.forEach((each) => process.off(each, interrupt));
  const interrupt = (signal: NodeJS.Signals): void => {
    stopListening();
    controller.abort(signal);
  };
  for (const signal of endingSignals) process.on(signal, interrupt);
  try {
    return await work(controller.signal);
  } catch (error) {
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason as NodeJS.Signals);
    throw error;
  } finally {
    stopListening();
  }
}
