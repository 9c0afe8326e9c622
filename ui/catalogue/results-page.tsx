/** What a search has found or, before any search, the start of each file. */
import type { VNode } from 'preact';
import type { CatalogueEntry, CatalogueGroup } from '../../runtime/views/catalogue-views.js';
import { Icon } from '../parts/icons.js';
import { servedAddresses } from '../served/served-addresses.js';
import { NotLoaded, useLoaded } from '../served/use-loaded.js';
import { useTitle } from '../served/use-title.js';
import { labelIn, named, systemLabel } from '../shell/outline.js';
import { Link, useRouter } from '../shell/router.js';
import { catalogueWords as words } from '../words/catalogue.js';
import { AnswerLines } from './answer-lines.js';
import { useCatalogue } from './catalogue-context.js';
import { fieldText } from './field-text.js';
import { useArrival } from './use-arrival.js';

const linesInList = 3;

function Result({ entry: { record, heading, answers } }: { entry: CatalogueEntry }): VNode {
  const { outline } = useCatalogue();
  const { fields } = named(outline.files, record.file) ?? {};
  const summary = (outline.listed.find(({ file }) => file === record.file)?.summary ?? []).flatMap((name) => {
    const field = named(fields, name);
    const text = field && fieldText(record, field);
    if (!text) return [];
    // A name or a year speaks for itself, where a bare 3 or Yes does not.
    const isPlain = field.kind === 'text' || field.kind === 'code' || /^\d{4}$/.test(text);
    return isPlain ? text : `${field.label}: ${text}`;
  });
  return (
    <li>
      <p class="name" dir="auto">
        {record.keys.length > 0 ? <Link to={servedAddresses.entry(record)}>{heading}</Link> : heading}
      </p>
      {summary.length > 0 && (
        <p class="summary quiet" dir="auto">
          {summary.join(' · ')}
        </p>
      )}
      {answers.map((answer) => (
        <AnswerLines key={answer.name} answer={answer} most={linesInList} />
      ))}
    </li>
  );
}

function Results({ group }: { group: CatalogueGroup }): VNode {
  return (
    <ul class="results">
      {group.entries.map((entry) => (
        <Result key={entry.record.id} entry={entry} />
      ))}
    </ul>
  );
}

function Pager({ page, hasMore }: { page: number; hasMore: boolean }): VNode | null {
  const { query } = useRouter().address;
  const addressOfPage = (number: number): string =>
    servedAddresses.catalogue({ ...query, page: number > 1 ? String(number) : undefined });
  if (page === 1 && !hasMore) return null;
  return (
    <nav class="pager" aria-label={words.pages}>
      {page > 1 && (
        <Link class="button previous" to={addressOfPage(page - 1)}>
          <Icon name="back" />
          {words.previous}
        </Link>
      )}
      <span class="quiet">{words.page(page)}</span>
      {hasMore && (
        <Link class="button next" to={addressOfPage(page + 1)}>
          {words.next}
          <Icon name="next" />
        </Link>
      )}
    </nav>
  );
}

export function ResultsPage(): VNode {
  const { views, outline } = useCatalogue();
  const { query } = useRouter().address;
  const { q: sought = '' } = query;
  const { file } = outline.listed.find((each) => outline.listed.length === 1 || each.file === query.in) ?? {};
  const page = file !== undefined && /^[1-9]\d{0,3}$/.test(query.page ?? '') ? Number(query.page) : 1;
  const loaded = useLoaded([sought, file, page], () => views.search({ words: sought, file, page }));
  const { value: groups } = loaded;
  const subject = file !== undefined && outline.listed.length > 1 ? labelIn(outline.files, file) : words.catalogue;
  useTitle(sought || subject, systemLabel(outline));
  useArrival(groups !== undefined);

  const count = groups?.reduce((sum, { entries }) => sum + entries.length, 0);
  const nothing = sought === '' ? words.nothingYet : words.nothingFound(sought);
  return (
    <>
      <div aria-live="polite">
        <h1>{count === 0 ? nothing : sought === '' ? subject : words.resultsFor(sought)}</h1>
        {count === 0 && sought !== '' && <p class="quiet">{words.nothingFoundAdvice}</p>}
        {!!count && sought !== '' && page === 1 && (
          <p class="quiet">{words.found(count, groups?.some(({ hasMore }) => hasMore) === true)}</p>
        )}
      </div>
      {!groups && <NotLoaded loaded={loaded} />}
      {groups?.map((group) => {
        const label = labelIn(outline.files, group.file);
        if (file !== undefined) return <Results key={group.file} group={group} />;
        return (
          <section key={group.file} class="stack">
            <h2>{label}</h2>
            <Results group={group} />
            {group.hasMore && (
              <Link class="button" to={servedAddresses.catalogue({ q: sought, in: group.file })}>
                {words.seeAll(label)}
              </Link>
            )}
          </section>
        );
      })}
      {groups && file !== undefined && <Pager page={page} hasMore={groups[0]?.hasMore ?? false} />}
    </>
  );
}
