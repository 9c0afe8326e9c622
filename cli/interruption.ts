import { constants } from 'node:os';

/** Windows gives SIGHUP when the console is closed, and SIGBREAK for Ctrl-Break. No other system has SIGBREAK. */
export const endingSignals = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

/** Ends the process as `signal` would have. Windows cannot send itself one, so there the exit status names it. */
export function endAsSignalled(signal: NodeJS.Signals): void {
  if (process.platform === 'win32') process.exit(128 + constants.signals[signal]);
  process.kill(process.pid, signal);
}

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
    if (controller.signal.aborted) endAsSignalled(controller.signal.reason as NodeJS.Signals);
    throw error;
  } finally {
    stopListening();
  }
}
