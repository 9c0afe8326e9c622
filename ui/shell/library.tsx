/** The library that the pages look at: its outline, and word of whatever changes in it. */
import { createContext, type ComponentChildren, type VNode } from 'preact';
import { useContext, useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Outline } from '../../runtime/views/outline-views.js';
import type { Change, Pulse, Views } from '../../runtime/views/views.js';
import { Empty } from '../parts/parts.js';
import { messageOf } from '../parts/use-answer.js';
import { commonWords } from '../words/common.js';

/** With the time that a table takes to answer, another desk's change is shown within two seconds. */
const pulseMilliseconds = 800;

export interface SharedLibrary {
  readonly views: Views;
  readonly outline: Outline;
  /** Differs whenever the records may. */
  readonly revision: string;
  /** What the last transaction here that changed anything did. */
  readonly changes: readonly Change[];
  /** Why the library did not answer when it was last asked. */
  readonly trouble?: string;
  /** Says that records may have changed, so that whatever shows them asks again. */
  noteChanges(changes?: readonly Change[]): void;
}

const LibraryContext = createContext<SharedLibrary | undefined>(undefined);

export function useLibrary(): SharedLibrary {
  const library = useContext(LibraryContext);
  if (!library) throw new Error('A page must be inside a Library');
  return library;
}

interface LibraryProps {
  readonly views: Views;
  /** For an owner that knows when anything changes, and changes this. Without it, the library is asked all the time. */
  readonly edition?: number;
  readonly children: ComponentChildren;
}

interface Known {
  readonly pulse: Pulse;
  readonly outline: Outline;
  readonly revision: string;
}

export function Library({ views, edition, children }: LibraryProps): VNode {
  const [known, setKnown] = useState<Known>();
  const [trouble, setTrouble] = useState<string>();
  const [changes, setChanges] = useState<readonly Change[]>([]);
  const [noted, setNoted] = useState(0);
  const latest = useRef<Known>(undefined);

  useEffect(() => {
    let isOver = false;
    let hasFailed = false;
    let timer: ReturnType<typeof setTimeout>;

    // The pages move on only with the outline, so that they never ask a new definition for an old name.
    async function listen(): Promise<void> {
      const last = latest.current;
      const pulse = await views.pulse();
      const isSame = last?.pulse.definition === pulse.definition && last.pulse.today === pulse.today && !hasFailed;
      const outline = isSame && edition === undefined ? last.outline : await views.outline();
      if (isOver) return;
      const revision = [pulse.definition, pulse.records, pulse.today, edition, noted].join(' ');
      if (outline !== last?.outline || revision !== last.revision)
        setKnown((latest.current = { pulse, outline, revision }));
      hasFailed = false;
      setTrouble(undefined);
    }

    async function beat(): Promise<void> {
      if (!document.hidden || edition !== undefined || !latest.current) {
        await listen().catch((error: unknown) => {
          hasFailed = true;
          if (!isOver) setTrouble(messageOf(error));
        });
      }
      if (!isOver && (edition === undefined || hasFailed)) timer = setTimeout(beat, pulseMilliseconds);
    }

    void beat();
    return () => {
      isOver = true;
      clearTimeout(timer);
    };
  }, [views, edition, noted]);

  const library = useMemo((): SharedLibrary | undefined => {
    function noteChanges(made: readonly Change[] = []): void {
      if (made.length > 0) setChanges(made);
      setNoted((count) => count + 1);
    }
    return known && { views, outline: known.outline, revision: known.revision, changes, trouble, noteChanges };
  }, [views, known, changes, trouble]);

  if (!library) return <Empty title={trouble ?? commonWords.loading} />;
  return <LibraryContext.Provider value={library}>{children}</LibraryContext.Provider>;
}
