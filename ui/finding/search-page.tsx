/** What some words find, in every file. */
import type { ComponentChildren, VNode } from 'preact';
import type { ShownRecord } from '../../runtime/views/views.js';
import { PageHead } from '../parts/page-head.js';
import { Empty, Notice } from '../parts/parts.js';
import { addresses } from '../shell/addresses.js';
import { useLibrary } from '../shell/library.js';
import { labelIn } from '../shell/outline.js';
import { keyBeside, recordFacts, recordName } from '../shell/record-text.js';
import { Link, useRouter } from '../shell/router.js';
import { useFollowed } from '../shell/use-followed.js';
import { commonWords } from '../words/common.js';
import { findingWords as words } from '../words/finding.js';

interface GroupProps {
  readonly title: string;
  readonly records: readonly ShownRecord[];
  readonly isMixed?: boolean;
  readonly children?: ComponentChildren;
}

function Group({ title, records, isMixed, children }: GroupProps): VNode {
  const { outline } = useLibrary();
  return (
    <section class="found">
      <h2>{title}</h2>
      <ul class="card rows">
        {records.map((record) => (
          <li key={record.id}>
            <div>
              <Link to={addresses.record(record)}>{recordName(outline, record)}</Link>{' '}
              <small class="quiet">
                {isMixed && labelIn(outline.files, record.file)} {keyBeside(record)}
              </small>
              <p class="quiet">{recordFacts(outline, record, records)}</p>
            </div>
          </li>
        ))}
        {children && <li>{children}</li>}
      </ul>
    </section>
  );
}

export function SearchPage(): VNode {
  const { views, outline } = useLibrary();
  const text = useRouter().address.query.q ?? '';
  const { value, error } = useFollowed(text, () => Promise.all([views.identify({ text }), views.find({ text })]));
  const exact = value?.[0].map(({ record }) => record) ?? [];
  const groups = (value?.[1] ?? [])
    .map((group) => ({ ...group, records: group.records.filter(({ id }) => !exact.some((one) => one.id === id)) }))
    .filter(({ records, hasMore }) => records.length > 0 || hasMore);
  return (
    <>
      <PageHead above={words.search} title={words.title(text)} />
      {error && <Notice tone="bad">{error}</Notice>}
      {!value && !error && <Empty title={commonWords.loading} />}
      {value && exact.length + groups.length === 0 && (
        <div role="alert">
          <Empty title={words.nothing}>{words.advice}</Empty>
        </div>
      )}
      {exact.length > 0 && <Group title={words.exact} records={exact} isMixed />}
      {groups.map(({ file, records, hasMore }) => (
        <Group key={file} title={labelIn(outline.files, file)} records={records}>
          {hasMore && <Link to={addresses.table(file, { q: text })}>{words.allIn(labelIn(outline.files, file))}</Link>}
        </Group>
      ))}
    </>
  );
}
