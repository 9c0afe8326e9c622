import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { messageOf, VisibleContext, type Asked } from '../parts/use-answer.js';
import { useLibrary } from './library.js';
import { Unreachable } from './remote-views.js';

/** A question that takes longer than this is left alone for a while, so that a busy library is not kept at it. */
const quickMilliseconds = 500;
const restPerWork = 4;
const longestRestMilliseconds = 20_000;
const retryMilliseconds = 1000;

interface Followed<T> {
  readonly key?: string;
  readonly revision?: string;
  readonly value?: T;
  readonly error?: string;
}

/**
 * Like `useAnswer`, and it also asks again whenever the records may have changed. That happens unseen: it is not `busy`
 * meanwhile, and the last answer stays while the server cannot be reached.
 */
export function useFollowed<T>(question: unknown, ask: () => Promise<T> | undefined): Asked<T> {
  const { revision } = useLibrary();
  const isVisible = useContext(VisibleContext);
  const key = JSON.stringify(question);
  const [state, setState] = useState<Followed<T>>({});
  const [rests, setRests] = useState(0);
  const underWay = useRef<{ readonly key: string }>(undefined);

  useEffect(() => {
    if (!isVisible || underWay.current?.key === key) return;
    underWay.current = undefined;
    if (state.key === key && state.revision === revision) return;
    const turn = (underWay.current = { key });
    const began = performance.now();
    function settle(outcome: (before: Followed<T>) => Followed<T>, leastRest = 0): void {
      if (underWay.current !== turn) return;
      setState((before) => ({ key, revision, ...outcome(before) }));
      const rest = Math.max(restPerWork * (performance.now() - began - quickMilliseconds), leastRest);
      if (rest === 0) return void (underWay.current = undefined);
      setTimeout(
        () => {
          if (underWay.current === turn) underWay.current = undefined;
          setRests((count) => count + 1);
        },
        Math.min(rest, longestRestMilliseconds),
      );
    }
    function fail(error: unknown): void {
      if (!(error instanceof Unreachable)) return settle(() => ({ error: messageOf(error) }));
      // With no revision, it is asked again after its rest.
      const kept = (before: Followed<T>): Followed<T> =>
        before.key === key && before.value ? { value: before.value } : { error: error.message };
      settle((before) => ({ ...kept(before), revision: undefined }), retryMilliseconds);
    }
    Promise.resolve(ask()).then((value) => settle(() => ({ value })), fail);
  }, [key, revision, isVisible, state, rests]);

  const busy = state.key !== key;
  return { value: state.value, error: busy ? undefined : state.error, busy };
}
