import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';

/** What is out of sight keeps its state, and asks nothing until it is shown again. */
export const VisibleContext = createContext(true);

export interface Asked<T> {
  /** The latest answer, which stays while the next is awaited. */
  readonly value?: T;
  readonly error?: string;
  readonly busy: boolean;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Asks again whenever `question`, which is plain JSON, changes. An answer that has been overtaken is dropped. */
export function useAnswer<T>(question: unknown, ask: (signal: AbortSignal) => Promise<T> | undefined): Asked<T> {
  const visible = useContext(VisibleContext);
  const key = JSON.stringify(question);
  const [state, setState] = useState<{ key?: string; value?: T; error?: string }>({});
  const busy = state.key !== key;
  // `busy` is watched too: when a question changes and quickly changes back, the other one's answer may yet arrive.
  useEffect(() => {
    if (!visible || !busy) return undefined;
    const controller = new AbortController();
    const { signal } = controller;
    Promise.resolve(ask(signal)).then(
      (value) => signal.aborted || setState({ key, value }),
      (error: unknown) => signal.aborted || setState({ key, error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [key, visible, busy]);
  return { value: state.value, error: busy ? undefined : state.error, busy };
}
