/** Where the user is, and how they move. The history is the browser's when served, and kept in memory in the playground. */
import type { RouterHistory } from '@tanstack/history';
import { createContext, type AnchorHTMLAttributes, type ComponentChildren, type VNode } from 'preact';
import { useContext, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { readAddress, type Address } from './addresses.js';

interface Routing {
  readonly address: Address;
  /** Differs after each move, even to the same address. It stays when a page only rewrites its own address. */
  readonly visit: number;
  readonly history: RouterHistory;
  go(to: string): void;
  /** Puts the page's state in its address. Back passes over it, and the page is not opened afresh. */
  rewrite(to: string): void;
}

const RoutingContext = createContext<Routing | undefined>(undefined);

export function useRouter(): Routing {
  const routing = useContext(RoutingContext);
  if (!routing) throw new Error('A page must be inside a Router');
  return routing;
}

export function Router({ history, children }: { history: RouterHistory; children: ComponentChildren }): VNode {
  const [place, setPlace] = useState({ href: history.location.href, visit: 0 });
  useLayoutEffect(
    () =>
      history.subscribe(({ location: { href }, action }) =>
        setPlace(({ visit }) => ({ href, visit: action.type === 'REPLACE' ? visit : visit + 1 })),
      ),
    [history],
  );
  const routing = useMemo(
    (): Routing => ({
      address: readAddress(place.href),
      visit: place.visit,
      history,
      go: (to) => history.push(to),
      rewrite: (to) => void (to !== history.location.href && history.replace(to)),
    }),
    [place, history],
  );
  return <RoutingContext.Provider value={routing}>{children}</RoutingContext.Provider>;
}

type LinkProps = Pick<AnchorHTMLAttributes, 'class' | 'title' | 'aria-label' | 'aria-current' | 'children'> & {
  readonly to: string;
};

export function Link({ to, ...rest }: LinkProps): VNode {
  const { go } = useRouter();
  function follow(event: MouseEvent): void {
    const wantsOtherWindow = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (wantsOtherWindow) return;
    event.preventDefault();
    go(to);
  }
  return <a {...rest} href={`#${to}`} onClick={follow} />;
}
