/** From a user's file to a definition that takes it whole. */
import { quoted } from '../values/value.js';
import { counted } from '../wording.js';
import { inputError, listed, type ColumnSource } from '../exchange/format.js';
import { topicOf } from '../exchange/grid/vocabulary.js';
import { WatchedInput, type Input } from '../exchange/input.js';
import type { ReadOptions } from '../exchange/options.js';
import { notingOnce, readerFor } from '../exchange/recognise.js';
import { BadRecords } from './bad-records.js';
import { findHoldings, type Holdings } from './copies.js';
import { dataNumbers, definitionText } from './definition.js';
import { chooseKey, type Candidate } from './key.js';
import { Names, systemName, titleName } from './names.js';
import { Profile } from './profile.js';
import { chooseTypes, type InferredField } from './types.js';

/** A definition, and what an import of the same input into it should know. */
export interface Inference {
  readonly text: string;
  /** Whether there are records that no definition could take, which an import has to skip. */
  readonly hasBadRecords: boolean;
  /** There if rows repeat a title, each with a barcode of its own. */
  readonly copies?: {
    /** The rows that repeat one. */
    readonly further: number;
    /** Some barcode is missing or is used twice. */
    readonly hasBadRecords: boolean;
    /** The titles and barcodes would be found by an import into any definition that has such fields. */
    readonly hasUsualHeadings: boolean;
  };
}

/** With `copies`, each row is a copy, and the definition has a file for the titles and one for the copies. */
type InferOptions = ReadOptions & { name?: string; copies?: boolean };

async function profilesOf(
  source: ColumnSource,
  input: WatchedInput,
  options: ReadOptions,
  bad: BadRecords,
): Promise<[Profile[], number]> {
  const profiles: Profile[] = [];
  const catchUp = (): number =>
    profiles.push(...source.columns.slice(profiles.length).map((column) => new Profile(column, options)));
  let records = 0;
  catchUp();
  for await (const batch of source.records()) {
    options.progress?.(input.bytesRead);
    catchUp();
    for (const { place, cells, fault } of batch) {
      if (fault) {
        bad.add(`${source.unit} ${place}`, fault);
        continue;
      }
      records++;
      for (let at = 0; at < profiles.length; at++) if (cells[at] !== undefined) profiles[at].add(cells[at], place);
    }
  }
  bad.refuseIfMoreThan(records);
  return [profiles, records];
}

/** The columns that become fields. An empty one is kept, where there is room, for what it may hold later. */
function usable(profiles: readonly Profile[], input: Input, options: ReadOptions): Profile[] {
  const sound = profiles.filter(({ broken, filled, column: { heading } }) => {
    if (!broken || filled > 0) return true;
    options.note?.(`${quoted(heading)} is left out, since ${broken.reason}`);
    return false;
  });
  if (sound.length === 0) throw inputError(input, undefined, 'there are no values to infer fields from');
  if (sound.length <= dataNumbers.length) return sound;
  const empty = sound.filter(({ filled }) => filled === 0).map(({ column }) => column.heading);
  if (empty.length > 0) options.note?.(`empty columns are left out, for want of field numbers: ${listed(empty)}`);
  return sound.filter(({ filled }) => filled > 0);
}

/** Reads the input whole. A record that no definition could take is named in a note, and counts for nothing. */
export async function infer(file: Input, given: InferOptions = {}): Promise<Inference> {
  const input = new WatchedInput(file);
  const options = notingOnce(input, given);
  const reader = await readerFor(input, options);
  const fileName = input.name.replace(/^.*[/\\]/, '');
  const system = given.name === undefined ? titleName(fileName.replace(/\.\w+$/, '')) : systemName(given.name);
  if (reader.marcRecords) {
    const { inferFromMarc } = await import('./marc/infer.js');
    return inferFromMarc(await reader.marcRecords(input, options), input, options, { system, fileName });
  }
  if (!reader.explore) {
    const advice = 'Write a definition that says where they are, as in `card 1 columns 1..20`';
    throw inputError(input, undefined, `this format does not name its fields, so none can be inferred. ${advice}`);
  }
  const source = await reader.explore(input, options);
  const bad = new BadRecords(input, options);
  const [all, records] = await profilesOf(source, input, options, bad);
  const profiles = usable(all, input, options);
  for (const { broken, column } of profiles) {
    if (broken) bad.add(`${source.unit} ${broken.place}, ${column.heading}`, broken.reason);
  }
  bad.tell();
  const typings = chooseTypes(profiles, { options, usualMark: source.usualMark });
  const columns = profiles.map((profile, at): Candidate => ({
    profile,
    typing: typings[at],
    position: all.indexOf(profile),
  }));
  // An import takes copies only from rows under headings.
  const holdings = source.isTable ? await findHoldings(columns, source) : undefined;
  if (given.copies && !holdings) {
    const cause = 'to be read as titles with copies, a spreadsheet needs a column of titles and one of barcodes';
    throw inputError(input, undefined, `${cause}. Head them Title and Barcode, or do without --copies`);
  }
  const split = given.copies ? holdings : undefined;
  const key = split ? undefined : await chooseKey(columns, source, records);
  const data = columns.filter((column) => column !== key && !split?.copyColumns.includes(column));
  if (data.length > dataNumbers.length || (split?.copyColumns.length ?? 0) > dataNumbers.length) {
    const cause = `${profiles.length} of its ${all.length} columns have values`;
    throw inputError(input, undefined, `${cause}, and a file holds a key and up to ${dataNumbers.length} other fields`);
  }
  if (split?.faultyRows)
    options.note?.(
      `the barcode is missing or used before in ${counted(split.faultyRows, 'row')}, which an import will set aside`,
    );
  if (holdings?.hasOwnBarcodes && !split && holdings.barcode !== key)
    noteSpoiltKey(holdings.barcode.profile, records, options);

  const names = new Names(all.map(({ column }) => column.heading));
  const named = (column: Candidate): InferredField => ({
    ...column,
    name: names.forHeading(column.profile.column.heading),
  });
  const fields = (key ? [key, ...data] : data).map(named);
  const ofCopies =
    split && [split.barcode, ...split.copyColumns.filter((column) => column !== split.barcode)].map(named);
  if (!key) {
    const name = names.fresh(
      [...fields, ...(ofCopies ?? [])].some((field) => field.name === 'id') ? 'recordNumber' : 'id',
    );
    const digits = Math.max(6, String(records).length + 2);
    fields.unshift({ name, typing: { kind: 'number', text: `number(${digits})` } });
  }
  ofCopies?.splice(1, 0, {
    name: names.fresh('book'),
    typing: { kind: 'number', text: `${fields[0].typing.text} references ${system}` },
  });
  const copies = split && ofCopies && { fields: ofCopies, titleRows: split.title.profile.filled, copyRows: records };
  return {
    text: definitionText(system, fileName, fields, records, copies),
    hasBadRecords: bad.count > 0 || (split?.faultyRows ?? 0) > 0,
    copies: holdings?.hasOwnBarcodes && holdings.furtherCopies > 0 ? offerOf(holdings) : undefined,
  };
}

function offerOf({ furtherCopies, faultyRows, title, barcode }: Holdings): Inference['copies'] {
  const hasUsualHeadings = [title, barcode].every(({ profile }) => topicOf(profile.column.heading) !== undefined);
  return { further: furtherCopies, hasBadRecords: faultyRows > 0, hasUsualHeadings };
}

/** One slip in a column of barcodes costs it its place as the key, which a librarian would not expect. */
function noteSpoiltKey({ column, firstRepeated, meaningful }: Profile, records: number, { note }: ReadOptions): void {
  const missing = meaningful < records && `it is missing from ${counted(records - meaningful, 'record')}`;
  const cause = firstRepeated === undefined ? missing : `${quoted(firstRepeated)} is there twice`;
  if (cause) note?.(`${quoted(column.heading)} cannot be the key, since ${cause}`);
}

export async function inferDefinition(file: Input, options: InferOptions = {}): Promise<string> {
  return (await infer(file, options)).text;
}
