/** The frame round every page: the navigation, the one box, and word of any trouble. */
import type { ComponentChildren, ComponentType, VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { OneBox } from '../finding/one-box.js';
import { Icon } from '../parts/icons.js';
import { NoPage } from '../parts/page-head.js';
import { shellWords as words } from '../words/shell.js';
import { addresses } from '../shell/addresses.js';
import { AnnounceContext, AnnouncementLine, type Announcement } from '../shell/announcing.js';
import { KeptContext, useKeeping } from '../shell/kept.js';
import { ScanContext, useStrayTyping, type ScanTakers } from '../shell/keyboard.js';
import { useLibrary } from '../shell/library.js';
import { entriesOf, Navigation, type NavigationEntry } from '../shell/navigation.js';
import { systemLabel } from '../shell/outline.js';
import { deskPages } from './pages.js';
import { Link, useRouter } from '../shell/router.js';
import { useScrollMemory } from './scroll-memory.js';

export interface DeskProps {
  /** More pages, by the section of their address: `import` is drawn for `#/import` and all below it. */
  readonly pages?: Readonly<Record<string, ComponentType>>;
  /** They follow the desk's own. */
  readonly entries?: readonly NavigationEntry[];
  /** At the far end of the top bar. */
  readonly corner?: ComponentChildren;
  /** Above every page. */
  readonly banner?: ComponentChildren;
  /** It is part of another page, whose title and first focus are not its own, and it needs its own Back button. */
  readonly isEmbedded?: boolean;
}

/** The window is named after the page's heading, whenever that comes. */
function titleAfter(page: HTMLElement, system: string): () => void {
  function retitle(): void {
    const title = [...new Set([page.querySelector('h1')?.textContent ?? system, system])].join(' · ');
    if (document.title !== title) document.title = title;
  }
  const observer = new MutationObserver(retitle);
  observer.observe(page, { childList: true, subtree: true, characterData: true });
  retitle();
  return () => observer.disconnect();
}

/** It must be inside a Router and a Library, and fills the flex box that it is put in. */
export function Desk({ pages, entries: more = [], corner, banner, isEmbedded }: DeskProps): VNode {
  const { outline, trouble } = useLibrary();
  const { address, visit, history } = useRouter();
  const [isMenuOpen, setMenuOpen] = useState(false);
  const [announcement, announce] = useState<Announcement>();
  const [takers] = useState<ScanTakers>({});
  const kept = useKeeping();
  const page = useRef<HTMLElement>(null);
  const entries = [...entriesOf(outline, address), ...more];
  const Page = new Map(Object.entries({ ...deskPages, ...pages })).get(address.section) ?? NoPage;
  const system = systemLabel(outline);
  const Main = isEmbedded ? 'div' : 'main';

  useStrayTyping(takers);
  useScrollMemory(page);
  useEffect(() => (isEmbedded ? undefined : titleAfter(page.current!, system)), [system]);
  useLayoutEffect(() => setMenuOpen(false), [visit]);
  useLayoutEffect(() => {
    const focused = document.activeElement;
    const isMidScan = focused instanceof HTMLInputElement && focused.value !== '';
    const isInPage = focused !== page.current && page.current?.contains(focused);
    if (isMenuOpen || isMidScan || isInPage || (isEmbedded && visit === 0)) return;
    if (takers.page?.start) takers.page.start();
    else page.current?.focus();
  }, [visit, isMenuOpen]);

  return (
    <ScanContext.Provider value={takers}>
      <AnnounceContext.Provider value={announce}>
        <div class="desk">
          <div class={isMenuOpen ? 'frame menu-open' : 'frame'}>
            <button type="button" class="skip" onClick={() => page.current?.focus()}>
              {words.skip}
            </button>
            <header class="bar">
              <button
                type="button"
                class="plain menu"
                aria-label={words.menu}
                aria-expanded={isMenuOpen}
                onClick={() => setMenuOpen(!isMenuOpen)}
              >
                <Icon name={isMenuOpen ? 'close' : 'menu'} />
              </button>
              <Link class="brand" to={addresses.home}>
                <Icon name="books" />
                <span>{system}</span>
              </Link>
              {isEmbedded && (
                <button
                  type="button"
                  class="plain"
                  aria-label={words.back}
                  disabled={!history.canGoBack()}
                  onClick={() => history.back()}
                >
                  <Icon name="back" />
                </button>
              )}
              <OneBox entries={entries} />
              <div class="corner">{corner}</div>
            </header>
            <Navigation entries={entries} />
            <div class="banners">
              {trouble && (
                <p class="notice bad" role="alert">
                  <span>
                    <strong>{trouble}</strong> {words.offline}
                  </span>
                </p>
              )}
              {banner}
            </div>
            <KeptContext.Provider value={kept}>
              <Main ref={page as never} class="page" tabIndex={-1}>
                <Page key={visit} />
              </Main>
            </KeptContext.Provider>
            <AnnouncementLine announcement={announcement} />
          </div>
        </div>
      </AnnounceContext.Provider>
    </ScanContext.Provider>
  );
}
