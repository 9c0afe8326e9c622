/** From a user's file to a definition that takes it whole. */
import { quoted } from '../values/value.js';
import { inputError, listed, type ColumnSource } from '../exchange/format.js';
import { WatchedInput, type Input } from '../exchange/input.js';
import type { ReadOptions } from '../exchange/options.js';
import { notingOnce, readerFor } from '../exchange/recognise.js';
import { BadRecords } from './bad-records.js';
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
}

type InferOptions = ReadOptions & { name?: string };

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
  const sound = profiles.filter(({ broken, filled, column: { heading, marc } }) => {
    if (!broken || filled > 0) return filled > 0 || marc === undefined;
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
  const key = await chooseKey(columns, source, records);
  const data = columns.filter((column) => column !== key);
  if (data.length > dataNumbers.length || profiles.length === 0) {
    const cause = `${profiles.length} of its ${all.length} columns have values`;
    throw inputError(input, undefined, `${cause}, and a file holds a key and up to ${dataNumbers.length} other fields`);
  }

  const names = new Names(
    all.filter((one) => profiles.includes(one) || !one.column.marc).map(({ column }) => column.heading),
  );
  const fields: InferredField[] = (key ? [key, ...data] : data).map((column) => ({
    ...column,
    name: names.forHeading(column.profile.column.heading),
  }));
  if (!key) {
    const name = names.fresh(fields.some((field) => field.name === 'id') ? 'recordNumber' : 'id');
    const digits = Math.max(6, String(records).length + 2);
    fields.unshift({ name, typing: { kind: 'number', text: `number(${digits})` } });
  }
  const fileName = input.name.replace(/^.*[/\\]/, '');
  const system = given.name === undefined ? titleName(fileName.replace(/\.\w+$/, '')) : systemName(given.name);
  return { text: definitionText(system, fileName, fields, records), hasBadRecords: bad.count > 0 };
}

export async function inferDefinition(file: Input, options: InferOptions = {}): Promise<string> {
  return (await infer(file, options)).text;
}
