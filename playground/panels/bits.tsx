/** One record as it is stored. Choosing a field lights up its bits and bytes, and choosing those gives the field. */
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { counted } from '../../runtime/wording.js';
import type { BitMap, BitExtent, FieldPlace } from '../engine/bit-map.js';
import { useLibrary } from '../../ui/shell/library.js';
import { fileNamed } from '../../ui/shell/outline.js';
import { fullPage } from '../../ui/shell/full-page.js';
import { Choice, Empty, Notice } from '../../ui/parts/parts.js';
import { useAnswer } from '../../ui/parts/use-answer.js';
import type { CallEngine } from '../workers/remote-engine.js';
import { BitGrid, ByteDump, hueOf, type Lighting } from './bit-views.js';
import { usePanels } from './workspace.js';

const recordsOffered = 100;
const pagesSearched = 10;

function span(unit: string, { start, length }: BitExtent): string {
  return length === 1 ? `${unit} ${start}` : `${unit}s ${start}–${start + length - 1}`;
}

function placeText({ keyBytes, bits, presenceBit, recordBytes: [bytes] }: FieldPlace): string {
  if (keyBytes) return `is in ${span('byte', keyBytes)} of the key`;
  const presence = presenceBit === undefined ? '' : `. Bit ${presenceBit} says whether it is there`;
  if (bits) return `is in ${span('bit', bits)} of the fixed part${presence}`;
  if (!bytes) return `has no bits in the fixed part${presence}`;
  return `${bytes.length > 0 ? `is in ${span('byte', bytes)}, after the fixed part` : 'takes no bytes'}${presence}`;
}

function FieldList({ map, lit, onChoose }: Lighting & { map: BitMap }): VNode {
  return (
    <ul class="field-list card" aria-label="Fields">
      {map.fields.map((field) => (
        <li key={field.name} style={{ '--hue': hueOf(map, field) }}>
          <button type="button" aria-pressed={field === lit} title={field.value} onClick={() => onChoose(field)}>
            <b>{field.name}</b> <span>{field.value ?? '–'}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

function Pictures({ map, ...lighting }: Lighting & { map: BitMap }): VNode {
  const { fixedBits, stored } = map;
  const { lit } = lighting;
  return (
    <div class="stack card">
      <p role="status">
        {lit ? (
          <>
            <strong>{lit.name}</strong> (#{lit.number}) {placeText(lit)}.
          </>
        ) : (
          'Choose a field to light up its bits and bytes.'
        )}
      </p>
      {fixedBits > 0 && <h3>Fixed part, {counted(fixedBits, 'bit')}</h3>}
      {fixedBits > 0 && <BitGrid map={map} {...lighting} />}
      {stored ? (
        <>
          <h3>Stored key, {counted(stored.key.length, 'byte')}</h3>
          <ByteDump label="Key" map={map} bytes={stored.key} extentsOf={(field) => [field.keyBytes]} {...lighting} />
          <h3>Stored record, {counted(stored.record.length, 'byte')}</h3>
          <ByteDump
            label="Record"
            map={map}
            bytes={stored.record}
            extentsOf={(field) => field.recordBytes}
            {...lighting}
          />
          <p class="aside">
            A key opens with two bytes that name its file.
            {stored.skipped > 0 &&
              ` Keys are read from there, so the record leaves off the first ${counted(stored.skipped, 'byte')} of the fixed part.`}
          </p>
        </>
      ) : (
        <p class="quiet">There is no record to show the bytes of.</p>
      )}
    </div>
  );
}

export function Bits({ engine }: { engine: CallEngine }): VNode {
  const { views, outline, revision, changes } = useLibrary();
  const { destination } = usePanels();
  const [choice, setChoice] = useState<{ file?: string; id?: string; search?: string }>({});
  const [field, setField] = useState<string>();
  useEffect(() => {
    if (destination.panel !== 'Bits' || !destination.file) return;
    setChoice({ file: destination.file });
    setField(destination.field);
  }, [destination]);

  const file = (fileNamed(outline, choice.file) ?? outline.files.find(({ booked }) => booked) ?? outline.files.at(0))
    ?.name;
  const { search = '' } = choice;
  const { value, error } = useAnswer([revision, file, choice], async (signal) => {
    if (file === undefined) return undefined;
    const page = await fullPage(views, { file, search, limit: recordsOffered }, pagesSearched, signal);
    // What the last transaction wrote is the likeliest to be wanted.
    const fresh = changes.filter((each) => !search && each.file === file && each.how !== 'deleted');
    const all = [...fresh.map(({ record }) => record), ...page.records];
    const records = [...new Map(all.map((record) => [record.id, record])).values()];
    const id = (records.find((record) => record.id === choice.id) ?? records.at(0))?.id;
    return { records, id, map: await engine('bits', { file, id }) };
  });
  if (file === undefined) return <Empty title="There are no files">Each record is shown here bit by bit.</Empty>;

  const lighting: Lighting = {
    lit: value?.map.fields.find(({ name }) => name === field),
    onChoose: ({ name }) => setField(name === field ? undefined : name),
  };
  const names = outline.files.map(({ name }) => name);
  return (
    <div class="stack">
      <div class="toolbar">
        <Choice label="File" options={names} value={file} onChange={(name) => setChoice({ file: name })} />
        <div class="record-choice">
          <select
            aria-label="Record"
            value={value?.id}
            onChange={(event) => setChoice({ ...choice, id: event.currentTarget.value })}
          >
            {value?.records.map(({ id, keys, label }) => (
              <option key={id} value={id}>
                {keys.join('/')} · {label}
              </option>
            ))}
          </select>
          <input
            type="search"
            aria-label={`Search ${file}`}
            placeholder="Search…"
            value={search}
            onInput={(event) => setChoice({ file, search: event.currentTarget.value })}
          />
        </div>
      </div>
      {error && <Notice tone="bad">{error}</Notice>}
      {value && (
        <div class="bits">
          <FieldList map={value.map} {...lighting} />
          <Pictures map={value.map} {...lighting} />
        </div>
      )}
    </div>
  );
}
