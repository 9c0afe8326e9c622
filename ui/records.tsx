/** The records of each file, with what the last transaction did to them marked. */
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { isNumeric } from '../runtime/tables/field-kinds.js';
import type { FieldOutline, FileOutline } from '../runtime/views/outline-views.js';
import type { ShownRecord } from '../runtime/views/views.js';
import { ChangeList } from './answer.js';
import { fileNamed, labelIn, useShared } from './context.js';
import { fullPage } from './full-page.js';
import { Choice, Empty, Notice, Table } from './parts/parts.js';
import { useAnswer } from './parts/use-answer.js';
import { valueText } from './wording.js';

const pageSize = 50;
/** Then the user is asked whether to search on. */
const pagesSearched = 40;

interface RecordListing {
  readonly file?: string;
  readonly under: readonly string[];
  readonly search: string;
  /** Where each page after the first starts, and how many records came before it. */
  readonly trail: readonly { readonly after: string; readonly passed: number }[];
}

/** What tells records apart comes first, since a wide file does not fit in the panel. */
function columnsOf({ fields, keys, knownBy }: FileOutline): FieldOutline[] {
  const rank = ({ name }: FieldOutline): number => (keys.includes(name) ? 0 : name === knownBy ? 1 : 2);
  return fields.toSorted((a, b) => rank(a) - rank(b));
}

function RecordRow({ file, record }: { file: FileOutline; record: ShownRecord }): VNode {
  const { outline, changes, go } = useShared();
  const change = changes.find((each) => each.record.id === record.id);
  const [values, before] = [record.values, change?.before ?? {}].map((row) => new Map(Object.entries(row)));
  const { keys } = record;
  const details = outline.files.find(({ header }) => header === file.name);
  const edit = outline.transactions.find(({ name }) => name === `${file.name}.change`);
  const inputs = Object.fromEntries(keys.map((key, at) => [file.keys[at], key]));
  const link = (text: string, destination: Parameters<typeof go>[0]): VNode => (
    <button type="button" class="link" aria-label={`${text} ${keys.join('/')}`} onClick={() => go(destination)}>
      {text}
    </button>
  );
  return (
    <tr class={change?.how}>
      {columnsOf(file).map((field, at) => {
        const text = valueText(values.get(field.name), field);
        return (
          <td
            key={field.name}
            class={isNumeric(field) ? 'number' : field.kind}
            title={text.length > 30 ? text : undefined}
          >
            {at === 0 && change && <span class={`badge ${change.how}`}>{change.how}</span>}
            {before.has(field.name) && <del>{valueText(before.get(field.name), field)}</del>}
            {before.has(field.name) ? <ins>{text}</ins> : text}
          </td>
        );
      })}
      <td class="actions">
        {keys.length > 0 &&
          details &&
          link(details.label.replace(` (${file.label})`, ''), { panel: 'Records', file: details.name, keys })}
        {file.booked && link('Timeline', { panel: 'Timeline', file: file.name, keys })}
        {keys.length > 0 && edit && link('Change', { panel: 'Forms', transaction: edit.name, inputs })}
      </td>
    </tr>
  );
}

export function Records(): VNode {
  const { views, outline, revision, changes, destination } = useShared();
  const [listing, setListing] = useState<RecordListing>({ under: [], search: '', trail: [] });
  const start = (file: string, under: readonly string[] = []): void =>
    setListing({ file, under, search: '', trail: [] });
  useEffect(() => {
    if (destination.panel === 'Records' && destination.file) start(destination.file, destination.keys);
  }, [destination]);

  const file = fileNamed(outline, listing.file) ?? outline.files.find(({ booked }) => booked) ?? outline.files.at(0);
  const { search, trail } = listing;
  const under = file?.name === listing.file ? listing.under : [];
  const query = file && { file: file.name, under, search, after: trail.at(-1)?.after, limit: pageSize };
  const { value, error, busy } = useAnswer([revision, query], async (signal) =>
    query ? { file: query.file, ...(await fullPage(views, query, pagesSearched, signal)) } : undefined,
  );
  if (!file) return <Empty title="There are no files">The records of each file are listed here.</Empty>;

  const { records = [], next } = value?.file === file.name ? value : {};
  const passed = trail.at(-1)?.passed ?? 0;
  const turn = (pages: RecordListing['trail']): void => setListing({ ...listing, trail: pages });
  return (
    <div class="stack filling">
      <div class="toolbar">
        <Choice
          label="File"
          options={outline.files.map(({ name }) => name)}
          wording={(name) => labelIn(outline.files, name)}
          value={file.name}
          onChange={start}
        />
        {under.length > 0 && (
          <button type="button" class="chip" title="Show all the records" onClick={() => start(file.name)}>
            {under.map((key, at) => `${file.keys[at]} ${key}`).join(', ')} ✕
          </button>
        )}
        <input
          type="search"
          class="last"
          aria-label={`Search ${file.label}`}
          placeholder={`Search ${file.label}…`}
          value={search}
          onInput={(event) => setListing({ ...listing, search: event.currentTarget.value, trail: [] })}
        />
      </div>
      {changes.length > 0 && <ChangeList changes={changes} />}
      {error && <Notice tone="bad">{error}</Notice>}
      {records.length > 0 && (
        <Table key={passed} label={`Records of ${file.label}`} class="records">
          <thead>
            <tr>
              {columnsOf(file).map((field) => (
                <th key={field.name} scope="col" class={isNumeric(field) ? 'number' : undefined} title={field.doc}>
                  {field.label}
                </th>
              ))}
              <th scope="col" class="actions" aria-label="Links" />
            </tr>
          </thead>
          <tbody>
            {records.map((record) => (
              <RecordRow key={record.id} file={file} record={record} />
            ))}
          </tbody>
        </Table>
      )}
      {records.length === 0 && !busy && !error && (
        <Empty
          title={next ? 'None found so far' : search || under.length ? 'No record matches' : `${file.label} is empty`}
        />
      )}
      <div class="toolbar">
        <span class="quiet" role="status">
          {busy ? 'Looking…' : records.length > 0 && `Records ${passed + 1} to ${passed + records.length}`}
        </span>
        <button type="button" class="last" disabled={trail.length === 0} onClick={() => turn(trail.slice(0, -1))}>
          Previous
        </button>
        <button
          type="button"
          disabled={!next}
          onClick={() => next && !busy && turn([...trail, { after: next, passed: passed + records.length }])}
        >
          {next && records.length < pageSize ? 'Search on' : 'Next'}
        </button>
      </div>
    </div>
  );
}
