import { useRef, useState } from 'preact/hooks';
import { messageOf } from '../parts/use-answer.js';
import { Refusal } from './connection.js';

export interface Action {
  readonly busy: boolean;
  /** Why the last try failed. */
  readonly error?: string;
  /** The input that was at fault. */
  readonly field?: string;
  /** Does nothing while an earlier one is under way. */
  start(work: () => Promise<unknown>): void;
  clear(): void;
}

/** Something that a button or a form sets going, and that may fail. */
export function useAction(): Action {
  const [state, setState] = useState<Pick<Action, 'busy' | 'error' | 'field'>>({ busy: false });
  const isUnderWay = useRef(false);
  function start(work: () => Promise<unknown>): void {
    if (isUnderWay.current) return;
    isUnderWay.current = true;
    setState({ busy: true });
    void work()
      .then(
        () => ({}),
        (error: unknown) => ({ error: messageOf(error), field: error instanceof Refusal ? error.field : undefined }),
      )
      .then((outcome) => {
        isUnderWay.current = false;
        setState({ busy: false, ...outcome });
      });
  }
  return { ...state, start, clear: () => setState({ busy: isUnderWay.current }) };
}
