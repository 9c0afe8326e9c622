/** A file's records, to search, filter, sort and export. All of that is in the page's address. */
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { FileOutline } from '../../runtime/views/outline-views.js';
import { mostTablePages } from '../../runtime/views/table-views.js';
import { choicesOf } from '../forms/controls.js';
import { faultIn } from '../forms/inputs.js';
import { Icon } from '../parts/icons.js';
import { Menu } from '../parts/menu.js';
import { PageHead } from '../parts/page-head.js';
import { Empty, Notice } from '../parts/parts.js';
import { useSaving } from '../parts/use-saving.js';
import { addresses } from '../shell/addresses.js';
import { useLibrary } from '../shell/library.js';
import { labelIn, maintenanceOf, named } from '../shell/outline.js';
import { Link, useRouter } from '../shell/router.js';
import { useFollowed } from '../shell/use-followed.js';
import { recordWords } from '../words/records.js';
import { tableWords as words } from '../words/tables.js';
import { possibleColumns, usualColumns } from './columns.js';
import { FilterControl, PausingBox } from './filter-controls.js';
import { RecordTable } from './record-table.js';
import { queryOf, stateOf, withFilter, type TableState } from './table-state.js';

const rowsInPage = 50;

interface ColumnsMenuProps {
  readonly file: FileOutline;
  readonly columns: readonly string[];
  onChange(columns: string[]): void;
}

function ColumnsMenu({ file, columns, onChange }: ColumnsMenuProps): VNode {
  const possible = possibleColumns(file);
  const toggled = (name: string): string[] =>
    possible.map((field) => field.name).filter((each) => columns.includes(each) !== (each === name));
  return (
    <Menu label={words.columns} icon="table">
      {possible.map(({ name, label }) => (
        <label key={name}>
          <input
            type="checkbox"
            checked={columns.includes(name)}
            disabled={toggled(name).length === 0}
            onChange={() => onChange(toggled(name))}
          />
          {label}
        </label>
      ))}
    </Menu>
  );
}

export function TablePage({ file }: { file: FileOutline }): VNode {
  const { views, outline } = useLibrary();
  const { address, rewrite } = useRouter();
  const state = stateOf(file, address.query);
  const { search, filters, order, page = 1, columns = usualColumns(file) } = state;
  const show = (changed: TableState): void => rewrite(addresses.table(file.name, queryOf(changed)));

  // A filter that a link has set, such as one reader's card, has no box, and is shown as a chip.
  const chips = (filters ?? []).flatMap(({ field: name, equal }) => {
    const field = named(file.fields, name);
    return field && equal && (field.names || !choicesOf(field)) ? [{ field, equal }] : [];
  });
  const [isFiltering, setFiltering] = useState((filters?.length ?? 0) > chips.length);
  const saving = useSaving();
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => void holder.current?.firstElementChild?.scrollTo({ top: 0 }), [page]);

  const selection = { file: file.name, search, filters };
  const rows = useFollowed([selection, order, page], () =>
    views.table({ ...selection, order, page, limit: rowsInPage }),
  );
  // Counting may take far longer than a page does, and must not hold that up.
  const hasRows = !rows.busy && rows.value !== undefined;
  const isWhole = hasRows && !rows.value.hasMore && page === 1;
  const needsCount = (hasRows || page > 1) && !isWhole;
  const counted = useFollowed([selection, needsCount], () => (needsCount ? views.count(selection) : undefined));
  const count = isWhole ? rows.value.records.length : counted.busy ? undefined : counted.value?.count;

  const records = rows.value?.records ?? [];
  const first = (page - 1) * rowsInPage;
  const [culprit, fault] = faultIn(rows.error ?? '', file.fields);
  const relatives = outline.files.filter(({ name, header }) => header === file.name || name === file.header);
  return (
    <>
      <PageHead title={file.label} about={file.doc}>
        {relatives.map(({ name, label }) => (
          <Link key={name} class="button" to={addresses.table(name)}>
            {label}
          </Link>
        ))}
        {maintenanceOf(outline, file.name, 'add') && (
          <Link class="button primary" to={addresses.newRecord(file.name)} aria-label={recordWords.addTo(file.label)}>
            <Icon name="add" /> {recordWords.add}
          </Link>
        )}
      </PageHead>
      <div class="toolbar table-tools">
        <PausingBox
          type="search"
          label={words.search(file.label)}
          placeholder={words.search(file.label)}
          value={search ?? ''}
          onChange={(text) => show({ ...state, search: text, page: 1 })}
        />
        <button type="button" aria-pressed={isFiltering} onClick={() => setFiltering(!isFiltering)}>
          <Icon name="filter" /> {words.filter}
        </button>
        {chips.map(({ field: { name, label }, equal }) => (
          <button
            key={name}
            type="button"
            class="chip"
            title={words.stopOnly(label)}
            onClick={() => show(withFilter(state, name, 'equal', ''))}
          >
            {words.only(label, equal)} <Icon name="close" />
          </button>
        ))}
        {(filters?.length ?? 0) > chips.length && (
          <button type="button" class="link" onClick={() => show({ ...state, filters: undefined, page: 1 })}>
            {words.clear}
          </button>
        )}
        <span class="last" />
        <ColumnsMenu file={file} columns={columns} onChange={(chosen) => show({ ...state, columns: chosen })} />
        {outline.mayExport && (
          <Menu label={words.export} icon="download" isBusy={saving.isBusy}>
            {(['xlsx', 'csv'] as const).map((format) => (
              <button
                key={format}
                type="button"
                onClick={() => saving.save(views.tableFile({ ...selection, order, columns, format }))}
              >
                {words.formats[format]}
              </button>
            ))}
          </Menu>
        )}
      </div>
      {saving.error && <Notice tone="bad">{saving.error}</Notice>}
      {rows.error && (
        <Notice tone="bad">{culprit ? `${labelIn(file.fields, culprit.name)}: ${fault}` : rows.error}</Notice>
      )}
      <div ref={holder} class="table-holder" aria-busy={rows.busy}>
        <RecordTable
          file={file}
          label={file.label}
          columns={columns}
          records={records}
          order={order}
          onOrder={(chosen) => show({ ...state, order: chosen, page: 1 })}
          filterFor={
            isFiltering
              ? (field): VNode => (
                  <FilterControl
                    field={field}
                    filter={filters?.find((each) => each.field === field.name)}
                    onChange={(test, value) => show(withFilter(state, field.name, test, value))}
                  />
                )
              : undefined
          }
        />
        {hasRows && records.length === 0 && (
          <Empty title={search || filters || page > 1 ? words.noMatch : words.empty} />
        )}
      </div>
      <div class="toolbar">
        <p class="quiet count" role="status">
          {count !== undefined ? words.count(count) : hasRows && words.counting}
        </p>
        {(page > 1 || rows.value?.hasMore) && (
          <div class="toolbar last">
            <span class="quiet">{records.length > 0 && words.rows(first + 1, first + records.length)}</span>
            <button type="button" disabled={page === 1} onClick={() => show({ ...state, page: page - 1 })}>
              <Icon name="back" /> {words.previous}
            </button>
            <button
              type="button"
              disabled={!rows.value?.hasMore || page === mostTablePages}
              onClick={() => show({ ...state, page: page + 1 })}
            >
              {words.next} <Icon name="next" />
            </button>
          </div>
        )}
      </div>
    </>
  );
}
