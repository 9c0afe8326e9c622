/** Records in rows. The library does the sorting, so this only shows the order and asks for another. */
import {
  functionalUpdate,
  rowSortingFeature,
  tableFeatures,
  useTable,
  type SortingState,
} from '@tanstack/preact-table';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { FieldOutline, FileOutline, Outline } from '../../runtime/views/outline-views.js';
import type { TableSelection } from '../../runtime/views/table-views.js';
import type { ShownRecord } from '../../runtime/views/views.js';
import { filledBy, lackingIn } from '../forms/inputs.js';
import { ownValue } from '../parts/own-value.js';
import { Icon } from '../parts/icons.js';
import { Table } from '../parts/parts.js';
import { FieldValue, linksIn } from './field-value.js';
import { addresses } from '../shell/addresses.js';
import { useLibrary } from '../shell/library.js';
import { fileNamed, labelIn, named, tasksOf } from '../shell/outline.js';
import { Link, useRouter } from '../shell/router.js';
import { recordWords } from '../words/records.js';
import { tableWords as words } from '../words/tables.js';
import { valueText } from '../words/values.js';
import { isFigure, leadingColumn } from './columns.js';

const features = tableFeatures({ rowSortingFeature });
const tasksInRow = 3;
const ariaSorts = { asc: 'ascending', desc: 'descending' } as const;

interface RecordTableProps {
  readonly file: FileOutline;
  readonly label: string;
  readonly columns: readonly string[];
  readonly records: readonly ShownRecord[];
  /** Each row gets links to the tasks of its own file that need nothing but it. */
  readonly hasTasks?: boolean;
  readonly order?: TableSelection['order'];
  /** Without it, the headings do nothing. */
  onOrder?(order: TableSelection['order']): void;
  /** Draws a second row of headings. */
  filterFor?(field: FieldOutline): VNode;
}

function rowTasks(outline: Outline, file: FileOutline, record: ShownRecord): { label: string; to: string }[] {
  return tasksOf(outline)
    .filter((task) => task.writes && task.file === (file.header ?? file.name))
    .flatMap(({ name, label, takes, inputs: fields }) => {
      const inputs = filledBy(takes, record);
      return inputs && lackingIn(fields, inputs).length === 0 ? [{ label, to: addresses.task(name, inputs) }] : [];
    })
    .slice(0, tasksInRow);
}

/** Who has it and until when, as it might be: the first record that it names, and its last date. */
function companionText(outline: Outline, { file, links, values }: ShownRecord): string {
  const { fields = [], keys = [] } = fileNamed(outline, file) ?? {};
  const others = fields.filter(({ name }) => !keys.includes(name) && ownValue(values, name) !== undefined);
  const link = others.flatMap(({ name }) => ownValue(links, name) ?? []).at(0);
  const field =
    others.findLast(({ kind }) => kind === 'date' || kind === 'datetime') ?? (link ? undefined : others.at(0));
  const parts = [link?.label, field && `${field.label}: ${valueText(values[field.name], field)}`];
  return parts.filter(Boolean).join(' · ') || recordWords.open;
}

function cellClass(field: FieldOutline): string | undefined {
  return isFigure(field) ? 'number' : field.kind === 'text' || field.names ? 'text' : undefined;
}

function LeadingCell({ file, record, field }: { file: FileOutline; record: ShownRecord; field: FieldOutline }): VNode {
  const text = linksIn(record, field, file.keys).at(0)?.label || valueText(ownValue(record.values, field.name), field);
  if (record.keys.length === 0) return <>{text}</>;
  return (
    <Link class="leading" to={addresses.record(record)}>
      {text || recordWords.open}
    </Link>
  );
}

export function RecordTable(props: RecordTableProps): VNode {
  const { file, label, records, hasTasks, order, onOrder, filterFor } = props;
  const { outline, changes } = useLibrary();
  const { go } = useRouter();
  const fields = props.columns.flatMap((name) => named(file.fields, name) ?? []);
  const leading = leadingColumn(file, props.columns);
  const companions = file.referrers.filter(({ isOneToOne }) => isOneToOne).map((referrer) => referrer.file);
  // Whether a copy is out matters more than its buttons, and there is no room for both.
  const showsTasks =
    hasTasks && companions.length === 0 && records.some((record) => rowTasks(outline, file, record).length > 0);

  const columns = useMemo(
    () => fields.map(({ name }) => ({ id: name, accessorFn: ({ values }: ShownRecord) => ownValue(values, name) })),
    [fields.map(({ name }) => name).join()],
  );
  const sorting = useMemo(
    (): SortingState => (order ? [{ id: order.field, desc: order.descending === true }] : []),
    [order?.field, order?.descending],
  );
  const table = useTable({
    features,
    columns,
    data: records as ShownRecord[],
    getRowId: (record, at) => record.id || String(at),
    manualSorting: true,
    enableSorting: onOrder !== undefined,
    enableMultiSort: false,
    sortDescFirst: false,
    state: { sorting },
    onSortingChange(updater) {
      const [first] = functionalUpdate(updater, sorting);
      onOrder?.(first && { field: first.id, descending: first.desc });
    },
  });

  /** For those who use a mouse, the whole row leads to its record. */
  function open({ target }: MouseEvent, record: ShownRecord): void {
    const isElsewhere = (target as Element).closest('a') || String(getSelection()) !== '';
    if (!isElsewhere && record.keys.length > 0) go(addresses.record(record));
  }

  return (
    <Table label={label} class="records">
      <thead>
        <tr>
          {table.getAllColumns().map((column, at) => {
            const sorted = column.getIsSorted();
            return (
              <th
                key={column.id}
                scope="col"
                class={cellClass(fields[at])}
                aria-sort={sorted ? ariaSorts[sorted] : undefined}
              >
                {column.getCanSort() ? (
                  <button type="button" onClick={column.getToggleSortingHandler()}>
                    {fields[at].label}
                    {sorted && <Icon name={sorted === 'asc' ? 'up' : 'down'} />}
                  </button>
                ) : (
                  fields[at].label
                )}
              </th>
            );
          })}
          {companions.map((name) => (
            <th key={name} scope="col">
              {labelIn(outline.files, name)}
            </th>
          ))}
          {showsTasks && (
            <th scope="col" class="row-tasks">
              <span class="unseen">{words.actions}</span>
            </th>
          )}
        </tr>
        {filterFor && (
          <tr class="filters">
            {fields.map((field) => (
              <td key={field.name}>{filterFor(field)}</td>
            ))}
            {companions.length > 0 && <td colSpan={companions.length} />}
          </tr>
        )}
      </thead>
      <tbody>
        {table.getRowModel().rows.map(({ id, original: record }) => (
          <tr
            key={id}
            class={changes.some((change) => change.record.id === id) ? 'fresh' : undefined}
            onClick={(event) => open(event, record)}
          >
            {fields.map((field) => (
              <td key={field.name} class={cellClass(field)}>
                {field.name === leading ? (
                  <LeadingCell file={file} record={record} field={field} />
                ) : (
                  <FieldValue record={record} field={field} keys={file.keys} />
                )}
              </td>
            ))}
            {companions.map((name) => {
              const companion = record.companions?.find((each) => each.file === name);
              return (
                <td key={name} class="text">
                  {companion && <Link to={addresses.record(companion)}>{companionText(outline, companion)}</Link>}
                </td>
              );
            })}
            {showsTasks && (
              <td class="row-tasks">
                {rowTasks(outline, file, record).map((task) => (
                  <Link key={task.to} class="button small" to={task.to}>
                    {task.label}
                  </Link>
                ))}
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </Table>
  );
}
