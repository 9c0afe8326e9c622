/** The desk's own pages, and behind further tabs the panels that show how they work. */
import { createMemoryHistory } from '@tanstack/history';
import { createContext, type TargetedKeyboardEvent, type VNode } from 'preact';
import { useContext, useId, useRef, useState } from 'preact/hooks';
import type { Views } from '../../runtime/views/views.js';
import { VisibleContext } from '../../ui/parts/use-answer.js';
import { PresetContext, type ReportPresets } from '../../ui/reports/report-page.js';
import { addresses } from '../../ui/shell/addresses.js';
import { Desk } from '../../ui/desk/desk.js';
import { Library } from '../../ui/shell/library.js';
import { Router } from '../../ui/shell/router.js';

interface Panel {
  readonly name: string;
  readonly content: VNode;
}

/** Where a link between panels leads. A panel follows each new one that names it. */
interface Destination {
  readonly panel: string;
  readonly file?: string;
  readonly field?: string;
}

interface PanelLinks {
  readonly destination: Destination;
  go(destination: Destination): void;
}

const deskPanel = 'Desk';

const PanelContext = createContext<PanelLinks>({ destination: { panel: deskPanel }, go: () => undefined });

export function usePanels(): PanelLinks {
  return useContext(PanelContext);
}

export interface WorkspaceStart {
  /** In place of the desk. */
  readonly panel?: string;
  /** The address of the desk's first page. */
  readonly page?: string;
}

interface WorkspaceProps {
  readonly views: Views;
  readonly panels: readonly Panel[];
  readonly presets?: ReportPresets;
  /** Change it when the definition, the date or the records have changed behind the panels' backs. */
  readonly revision: number;
  readonly start?: WorkspaceStart;
}

export function Workspace({ views, panels: others, presets = [], revision, start }: WorkspaceProps): VNode {
  const id = useId();
  const [destination, setDestination] = useState<Destination>({ panel: start?.panel ?? deskPanel });
  const [history] = useState(() => createMemoryHistory({ initialEntries: [start?.page ?? addresses.home] }));
  const opened = useRef(new Set<string>()).current.add(destination.panel);
  const desk = (
    <Router history={history}>
      <PresetContext.Provider value={presets}>
        <Desk isEmbedded />
      </PresetContext.Provider>
    </Router>
  );
  const panels = [{ name: deskPanel, content: desk }, ...others];

  function go(next: Destination): void {
    setDestination(next);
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
      <Library views={views} edition={revision}>
        <PanelContext.Provider value={{ destination, go }}>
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
                {opened.has(name) && content}
              </VisibleContext.Provider>
            </div>
          ))}
        </PanelContext.Provider>
      </Library>
    </div>
  );
}
