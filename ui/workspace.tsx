/** Panels behind tabs, all looking at one library through {@link Views}. */
import type { TargetedKeyboardEvent, VNode } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import type { Change, Views } from '../runtime/views/views.js';
import { SharedContext, VisibleContext, type Destination, type ViewContextValue, type Title } from './context.js';
import { Notice } from './parts/parts.js';
import { useAnswer } from './parts/use-answer.js';

interface Panel {
  readonly name: string;
  readonly content: VNode;
}

interface WorkspaceProps {
  readonly views: Views;
  readonly panels: readonly Panel[];
  /** Change it when the definition, the date or the records have changed behind the panels' backs. */
  readonly revision?: number;
  /** Where to begin, in place of the first panel. */
  readonly start?: Destination;
}

export function Workspace({ views, panels, revision: outer = 0, start }: WorkspaceProps): VNode {
  const id = useId();
  const [destination, setDestination] = useState(start ?? { panel: panels[0].name });
  const [inner, setInner] = useState(0);
  const [changes, setChanges] = useState<readonly Change[]>([]);
  const [title, setTitle] = useState<Title>();
  const opened = useRef(new Set<string>()).current.add(destination.panel);
  const refresh = (): void => setInner((count) => count + 1);

  // The panels move on only with the outline, so that they never ask a new definition for an old name.
  const revision = `${outer}.${inner}`;
  const { value, error } = useAnswer(revision, async () => ({ revision, outline: await views.outline() }));

  // Others may have been at work while this window was not in front.
  useEffect(() => {
    addEventListener('focus', refresh);
    return () => removeEventListener('focus', refresh);
  }, []);

  function go(next: Destination): void {
    setDestination(next);
    if (next.panel === 'Timeline' && next.file && next.keys) setTitle({ file: next.file, keys: next.keys });
    document.getElementById(`${id}-tab-${next.panel}`)?.focus();
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLElement>): void {
    const at = panels.findIndex(({ name }) => name === destination.panel);
    const places: Record<string, number> = {
      ArrowLeft: at - 1,
      ArrowRight: (at + 1) % panels.length,
      Home: 0,
      End: -1,
    };
    const panel = event.key in places && panels.at(places[event.key]);
    if (!panel) return;
    event.preventDefault();
    go({ panel: panel.name });
  }

  const shared: ViewContextValue | undefined = value && {
    ...value,
    views,
    changes,
    title,
    destination,
    go,
    noteTitle: setTitle,
    noteChanges(latest) {
      if (latest.length > 0) setChanges(latest);
      refresh();
    },
  };
  return (
    <div class="workspace">
      <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
        {panels.map(({ name }) => (
          <button
            key={name}
            id={`${id}-tab-${name}`}
            type="button"
            role="tab"
            aria-selected={name === destination.panel}
            aria-controls={`${id}-${name}`}
            tabIndex={name === destination.panel ? 0 : -1}
            onClick={() => go({ panel: name })}
          >
            {name}
          </button>
        ))}
      </div>
      {error && (
        <Notice tone="bad">
          <p>{error}</p>
          <button type="button" onClick={refresh}>
            Try again
          </button>
        </Notice>
      )}
      <SharedContext.Provider value={shared}>
        {panels.map(({ name, content }) => (
          <div
            key={name}
            id={`${id}-${name}`}
            class="panel"
            role="tabpanel"
            aria-labelledby={`${id}-tab-${name}`}
            hidden={name !== destination.panel}
          >
            <VisibleContext.Provider value={name === destination.panel}>
              {shared && opened.has(name) && content}
            </VisibleContext.Provider>
          </div>
        ))}
      </SharedContext.Provider>
    </div>
  );
}
