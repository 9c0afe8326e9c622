/** Work that outlives its page, such as a half-edited record, so that a look at another page loses nothing. */
import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';

export interface KeptWork {
  /** Closing the window now would lose something. */
  readonly isUnsent: boolean;
}

export const KeptContext = createContext(new Map<string, KeptWork>());

export function useKept<T extends KeptWork>(name: string, make: () => T): T {
  const kept = useContext(KeptContext);
  if (!kept.has(name)) kept.set(name, make());
  return kept.get(name) as T;
}

/** The store for {@link KeptContext}. The browser asks before it closes a window that has work unsent. */
export function useKeeping(): Map<string, KeptWork> {
  const [kept] = useState(() => new Map<string, KeptWork>());
  useEffect(() => {
    function warn(event: Event): void {
      if ([...kept.values()].some(({ isUnsent }) => isUnsent)) event.preventDefault();
    }
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, []);
  return kept;
}

/** Draws the component again, for state that is kept outside it. */
export function useRedraw(): () => void {
  const [, setEdition] = useState(0);
  return () => setEdition((edition) => edition + 1);
}
