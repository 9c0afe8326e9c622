/** The records of one file that refer to a record, or are its details. */
import type { VNode } from 'preact';
import type { Referrer } from '../../runtime/views/outline-views.js';
import type { ShownRecord } from '../../runtime/views/views.js';
import { Icon } from '../parts/icons.js';
import { Notice } from '../parts/parts.js';
import { addresses } from '../shell/addresses.js';
import { useLibrary } from '../shell/library.js';
import { fileNamed, labelIn, maintenanceOf } from '../shell/outline.js';
import { Link } from '../shell/router.js';
import { useFollowed } from '../shell/use-followed.js';
import { usualColumns } from '../tables/columns.js';
import { RecordTable } from '../tables/record-table.js';
import { queryOf } from '../tables/table-state.js';
import { localNumber } from '../words/locale.js';
import { recordWords as words } from '../words/records.js';

const rowsShown = 10;

interface ReferringProps {
  readonly record: ShownRecord;
  readonly referrer: Referrer;
  /** For a narrow place: fewer columns, and no buttons. */
  readonly isBrief?: boolean;
}

export function Referring({ record, referrer, isBrief }: ReferringProps): VNode | null {
  const { views, outline } = useLibrary();
  const file = fileNamed(outline, referrer.file);
  const filters = referrer.fields.map((field, at) => ({ field, equal: record.keys[at] }));
  // A counted key says which records are the latest.
  const counted = file?.fields.find(({ name, auto }) => auto && name === file.keys.at(-1));
  const selection = { file: referrer.file, filters };
  const { value, error } = useFollowed(selection, async () => {
    const page = await views.table({ ...selection, limit: rowsShown });
    if (!page.hasMore) return { ...page, count: page.records.length };
    const order = counted && { field: counted.name, descending: true };
    const latest = order ? await views.table({ ...selection, order, limit: rowsShown }) : page;
    return { ...latest, ...(await views.count(selection)) };
  });
  if (!file) return null;

  const isOneOfSeveral = fileNamed(outline, record.file)?.referrers.some(
    (other) => other !== referrer && other.file === file.name,
  );
  const own = file.header === record.file ? (file.shortLabel ?? file.label) : file.label;
  const title = isOneOfSeveral ? words.by(own, labelIn(file.fields, referrer.fields.at(-1) ?? '')) : own;
  const keys = Object.fromEntries(filters.map(({ field, equal }) => [field, equal]));
  const columns = usualColumns(file, referrer.fields, isBrief ? 3 : 7);
  const canAdd = !isBrief && maintenanceOf(outline, file.name, 'add') && !file.isWrittenByTasks;
  return (
    <section class="referring" aria-label={title}>
      <div class="toolbar">
        <h2>{title}</h2>
        {value && <span class="quiet">{value.count === 0 ? words.none : localNumber(value.count)}</span>}
        <span class="last" />
        {value?.hasMore && (
          <Link to={addresses.table(file.name, queryOf({ filters }))}>{words.seeAll(value.count)}</Link>
        )}
        {canAdd && (
          <Link class="button small" to={addresses.newRecord(file.name, keys)} aria-label={words.addTo(title)}>
            <Icon name="add" /> {words.add}
          </Link>
        )}
      </div>
      {error && <Notice tone="bad">{error}</Notice>}
      {value && value.records.length > 0 && (
        <RecordTable
          file={file}
          label={words.listOf(title)}
          columns={columns}
          records={value.records}
          hasTasks={!isBrief}
        />
      )}
    </section>
  );
}
