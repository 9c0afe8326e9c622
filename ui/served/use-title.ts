import { useEffect } from 'preact/hooks';

/** Names the window, for a page that stands outside the desk's frame. */
export function useTitle(...parts: readonly (string | undefined)[]): void {
  const title = parts.filter(Boolean).join(' · ');
  useEffect(() => void (document.title = title), [title]);
}
