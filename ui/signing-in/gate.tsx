/** Finds out who is there before anything is shown. */
import { createContext, type ComponentChildren, type VNode } from 'preact';
import { useContext, useEffect, useMemo, useState } from 'preact/hooks';
import { Empty } from '../parts/parts.js';
import { messageOf } from '../parts/use-answer.js';
import { commonWords } from '../words/common.js';
import { Access, type Presence } from './access.js';

const retryMilliseconds = 2000;

export interface SharedGate extends Presence {
  readonly access: Access;
}

const GateContext = createContext<SharedGate | undefined>(undefined);

export function useGate(): SharedGate {
  const shared = useContext(GateContext);
  if (!shared) throw new Error('A page must be inside a Gate');
  return shared;
}

export function Gate({ children }: { children: ComponentChildren }): VNode {
  const [presence, setPresence] = useState<Presence>();
  const [trouble, setTrouble] = useState<string>();
  const [access] = useState(() => new Access(setPresence));

  useEffect(() => {
    const ask = (): void =>
      void access.refresh().catch((error: unknown) => {
        setTrouble(messageOf(error));
        setTimeout(ask, retryMilliseconds);
      });
    ask();
    // They may have signed in or out in another tab.
    addEventListener('focus', () => void access.refresh().catch(() => undefined));
  }, [access]);

  const shared = useMemo(() => presence && { ...presence, access }, [presence, access]);
  if (!shared) return <Empty title={trouble ?? commonWords.loading} />;
  return <GateContext.Provider value={shared}>{children}</GateContext.Provider>;
}
