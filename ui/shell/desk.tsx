/** The frame round every page: the navigation, the one box, and word of any trouble. */
import type { ComponentChildren, ComponentType, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon } from '../parts/icons.js';
import { shellWords as words } from '../words/shell.js';
import { addresses } from './addresses.js';
import { useLibrary } from './library.js';
import { entriesOf, Navigation, type NavigationEntry } from './navigation.js';
import { deskPages, NoPage } from './pages.js';
import { Link, useRouter } from './router.js';

export interface DeskProps {
  /** More pages, by the section of their address: `import` is drawn for `#/import` and all below it. */
  readonly pages?: Readonly<Record<string, ComponentType>>;
  /** They follow the desk's own. */
  readonly entries?: readonly NavigationEntry[];
  /** At the far end of the top bar. */
  readonly corner?: ComponentChildren;
  /** Above every page. */
  readonly banner?: ComponentChildren;
}

/** It must be inside a Router and a Library, and fills the flex box that it is put in. */
export function Desk({ pages, entries: more = [], corner, banner }: DeskProps): VNode {
  const { outline, trouble } = useLibrary();
  const { address, visit } = useRouter();
  const [isMenuOpen, setMenuOpen] = useState(false);
  const page = useRef<HTMLElement>(null);
  const entries = [...entriesOf(outline), ...more];
  const Page = new Map(Object.entries({ ...deskPages, ...pages })).get(address.section) ?? NoPage;

  useLayoutEffect(() => {
    setMenuOpen(false);
    page.current?.scrollTo(0, 0);
  }, [visit]);

  return (
    <div class="desk">
      <div class={isMenuOpen ? 'frame menu-open' : 'frame'}>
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
            <span>{outline.system}</span>
          </Link>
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
        <main ref={page} class="page" tabIndex={-1}>
          <Page key={visit} />
        </main>
      </div>
    </div>
  );
}
