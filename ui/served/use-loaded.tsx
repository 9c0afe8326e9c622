import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Notice } from '../parts/parts.js';
import { useAnswer, type Asked } from '../parts/use-answer.js';
import { commonWords } from '../words/common.js';

export interface Loaded<T> extends Asked<T> {
  reload(): void;
}

/** Like `useAnswer`, and it can be asked again. */
export function useLoaded<T>(question: unknown, ask: (signal: AbortSignal) => Promise<T> | undefined): Loaded<T> {
  const [tries, setTries] = useState(0);
  return { ...useAnswer([question, tries], ask), reload: () => setTries((count) => count + 1) };
}

/** What stands in for an answer that has not come. */
export function NotLoaded({ loaded }: { loaded: Loaded<unknown> }): VNode {
  if (loaded.error === undefined) return <p class="empty awaited">{commonWords.loading}</p>;
  return (
    <Notice tone="bad">
      {loaded.error}
      <button type="button" onClick={loaded.reload}>
        {commonWords.tryAgain}
      </button>
    </Notice>
  );
}
