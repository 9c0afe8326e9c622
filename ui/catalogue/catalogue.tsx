/** The frame of the public catalogue. It asks only when someone acts, since it is open on many phones at once. */
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Icon } from '../parts/icons.js';
import { servedAddresses, servedSections } from '../served/served-addresses.js';
import { NotLoaded, useLoaded } from '../served/use-loaded.js';
import { named, systemLabel } from '../shell/outline.js';
import { Link, useRouter } from '../shell/router.js';
import { useGate } from '../signing-in/gate.js';
import { catalogueWords as words } from '../words/catalogue.js';
import { CatalogueContext, servedCatalogue, useCatalogue } from './catalogue-context.js';
import { EntryPage } from './entry-page.js';
import { ResultsPage } from './results-page.js';

function SearchForm(): VNode {
  const { outline } = useCatalogue();
  const { address, visit, go } = useRouter();
  const input = useRef<HTMLInputElement>(null);
  const isList = address.parts.length === 0;
  const { q: sought = '' } = address.query;
  useLayoutEffect(() => {
    if (input.current && isList) input.current.value = sought;
  }, [visit, isList, sought]);
  // On a phone, the keyboard would cover the page before anything had been asked.
  useLayoutEffect(() => {
    if (isList && sought === '' && matchMedia('(pointer: fine)').matches) input.current?.focus();
  }, []);

  const [first] = outline.listed;
  const file = named(outline.files, first.file);
  const fields = [file?.knownBy, ...first.leads].flatMap((name) => named(file?.fields, name)?.label ?? []);
  function search(event: SubmitEvent): void {
    event.preventDefault();
    if (matchMedia('(pointer: coarse)').matches) input.current?.blur();
    go(servedAddresses.catalogue({ q: input.current?.value.trim() }));
  }
  return (
    <form role="search" onSubmit={search}>
      <input
        ref={input}
        type="search"
        aria-label={words.searchLabel}
        placeholder={fields.length > 1 ? words.searchBy(fields) : words.searchLabel}
        maxLength={200}
        autocomplete="off"
        enterkeyhint="search"
        dir="auto"
      />
      <button type="submit" class="primary">
        <Icon name="search" />
        <span>{words.search}</span>
      </button>
    </form>
  );
}

function Frame({ corner }: { corner: ComponentChildren }): VNode {
  const { outline } = useCatalogue();
  const { address, visit } = useRouter();
  return (
    <div class="catalogue">
      <header>
        <div class="top">
          <Link class="brand" to={servedAddresses.catalogue()}>
            <Icon name="books" />
            <span>{systemLabel(outline)}</span>
          </Link>
          {corner}
        </div>
        <SearchForm />
      </header>
      <main tabIndex={-1}>
        {address.section === servedSections.catalogue && address.parts.length > 0 ? (
          <EntryPage key={visit} />
        ) : (
          <ResultsPage key={visit} />
        )}
      </main>
    </div>
  );
}

interface CatalogueProps {
  /** The links at the top. `offersMore` is whether the public may use anything that the catalogue lacks. */
  corner(offersMore: boolean): ComponentChildren;
  /** Shown where the public role has nothing to search. */
  readonly otherwise: VNode;
}

export function Catalogue({ corner, otherwise }: CatalogueProps): VNode {
  const { connection } = useGate();
  const { visit } = useRouter();
  const views = useMemo(() => servedCatalogue(connection), [connection]);
  const loaded = useLoaded(null, () => views.outline());
  // A kiosk stays open for weeks, through new days and changes to the definition.
  const outline = useRef(loaded.value);
  outline.current = loaded.value ?? outline.current;
  useEffect(() => void (outline.current && loaded.reload()), [visit]);

  if (!outline.current) {
    return (
      <main class="catalogue">
        <NotLoaded loaded={loaded} />
      </main>
    );
  }
  if (outline.current.listed.length === 0) return otherwise;
  return (
    <CatalogueContext.Provider value={{ views, outline: outline.current }}>
      <Frame corner={corner(outline.current.offersMore)} />
    </CatalogueContext.Provider>
  );
}
