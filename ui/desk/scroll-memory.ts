import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { useRouter } from '../shell/router.js';

/** How long a page is given to grow back to the length that it had. */
const patienceMilliseconds = 1500;

/** A new page starts at its top, and Back finds the last one where it was left. */
export function useScrollMemory(scroller: RefObject<HTMLElement | null>): void {
  const { history, visit } = useRouter();
  const [offsets] = useState(() => new Map<string, number>());
  useLayoutEffect(() => {
    const element = scroller.current!;
    const placeNow = (): string => history.location.state.key ?? '';
    const wanted = offsets.get(placeNow()) ?? 0;
    const until = performance.now() + patienceMilliseconds;
    let frame = 0;
    function restore(): void {
      element.scrollTop = wanted;
      if (element.scrollTop < wanted - 1 && performance.now() < until) frame = requestAnimationFrame(restore);
    }
    const remember = (): void => void offsets.set(placeNow(), element.scrollTop);
    restore();
    element.addEventListener('scroll', remember, { passive: true });
    return () => {
      cancelAnimationFrame(frame);
      element.removeEventListener('scroll', remember);
    };
  }, [visit]);
}
