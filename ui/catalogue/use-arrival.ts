import { useLayoutEffect } from 'preact/hooks';
import { useRouter } from '../shell/router.js';

/** By the key of each step in the browser's history. */
const scrolledTo = new Map<string | undefined, number>();

/** Starts a page at its top or, after Back, where it was left. A browser cannot, as the page is drawn later. */
export function useArrival(isReady: boolean): void {
  const { history } = useRouter();
  const { key } = history.location.state;
  useLayoutEffect(() => scrollTo(0, isReady ? (scrolledTo.get(key) ?? 0) : 0), [isReady, key]);
  useLayoutEffect(() => {
    if (!isReady) return undefined;
    // The link that was followed has gone with its page.
    if (document.activeElement === document.body) document.querySelector('main')?.focus({ preventScroll: true });
    const remember = (): void => void (history.location.state.key === key && scrolledTo.set(key, scrollY));
    const listening = new AbortController();
    // A scroll is told only at the next frame, and a link may be followed before that.
    for (const event of ['scroll', 'click'])
      addEventListener(event, remember, { capture: true, passive: true, signal: listening.signal });
    return () => listening.abort();
  }, [isReady, key, history]);
}
