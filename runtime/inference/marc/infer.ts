/** From a MARC file to a definition that keeps each record whole, with the usual parts as fields and its copies as details. */
import { inputError, type RawRecord, type RawRecords } from '../../exchange/format.js';
import type { WatchedInput } from '../../exchange/input.js';
import { carriedValues } from '../../exchange/marc/carried.js';
import { titleMarker } from '../../exchange/marc/non-filing.js';
import { isUnimarc, type FoundRecord, type MarcRecord } from '../../exchange/marc/record.js';
import type { ReadOptions } from '../../exchange/options.js';
import { BadRecords } from '../bad-records.js';
import { dataNumbers } from '../definition.js';
import { chooseKey } from '../key.js';
import { Names } from '../names.js';
import { chooseTypes, type Typing } from '../types.js';
import { copyColumns, titleColumns, type MarcColumn } from './columns.js';
import { marcDefinitionText, type MarcInferredField } from './definition.js';
import { filedTitle, Survey } from './survey.js';

type Records = () => AsyncIterable<FoundRecord[]>;

async function eachRecord(
  records: Records,
  progress: () => void,
  take: (record: MarcRecord, place: number) => void,
  bad?: BadRecords,
): Promise<void> {
  for await (const batch of records()) {
    progress();
    for (const { place, record } of batch) {
      if (typeof record === 'string') bad?.add(`record ${place}`, record);
      else take(record, place);
    }
  }
}

function valuesOf(columns: readonly MarcColumn[], record: MarcRecord): string[][] {
  const carried = carriedValues(record);
  const flavour = isUnimarc(record);
  return columns.map((column) => carried.get(column.usual.heading) ?? column.valuesIn(record, flavour));
}

/** A control number, if every record has one of its own. An ISBN or the like would refuse a later record. */
async function keyAmong(
  columns: readonly MarcColumn[],
  typings: readonly Typing[],
  records: Records,
  count: number,
): Promise<number> {
  const numbers = columns.filter(({ usual }) => usual.heading === 'id' || usual.heading === 'biblioNumber');
  const rawOf = ({ place, record }: FoundRecord): RawRecord =>
    typeof record === 'string'
      ? { place, cells: [], fault: record }
      : { place, cells: valuesOf(numbers, record).map(([first]) => first) };
  const source: RawRecords = {
    unit: 'record',
    async *records() {
      for await (const batch of records()) yield batch.map(rawOf);
    },
  };
  const candidates = numbers.map((column, position) => ({
    position,
    profile: column.profile,
    typing: typings[columns.indexOf(column)],
  }));
  const key = await chooseKey(candidates, source, count);
  return columns.findIndex(({ profile }) => profile === key?.profile);
}

/** What one file has is a poor guide to how long the next file's names and notes will be. */
function withRoom(typing: Typing, heading: string, needsMarks: boolean): Typing {
  const least = /title$|^(responsibility|notes?|summary|links)$/.test(heading) ? 500 : 100;
  const isShort = /^(id|biblioNumber|language|year)$/.test(heading) || typing.text.includes('check');
  const text = typing.text.replace(/^text\((\d+)\)/, (whole, width) =>
    isShort ? whole : `text(${Math.max(least, Number(width))})`,
  );
  return { ...typing, text: heading === 'title' && needsMarks ? `${text} marks` : text };
}

export async function inferFromMarc(
  records: Records,
  input: WatchedInput,
  options: ReadOptions,
  names: { readonly system: string; readonly fileName: string },
): Promise<{ text: string; hasBadRecords: boolean }> {
  const progress = (): void => options.progress?.(input.bytesRead);
  const bad = new BadRecords(input, options);
  const survey = new Survey();
  await eachRecord(records, progress, (record) => survey.add(record), bad);
  bad.refuseIfMoreThan(survey.records);
  if (survey.records === 0) throw inputError(input, undefined, 'there are no values to infer fields from');
  bad.tell();

  const holdings = survey.holdings.map((each) => each.holdings());
  const columns = titleColumns(survey, holdings[0], options);
  const ofCopies = copyColumns(holdings, options);
  const { articles, language, isCoded } = survey.articles;
  const mark = titleMarker({ rule: 'title', articles });
  let needsMarks = false;
  await eachRecord(records, progress, (record, place) => {
    const flavour = isUnimarc(record);
    valuesOf(columns, record).forEach((values, at) => columns[at].add(values, place));
    for (const field of record.fields) {
      if (!holdings[Number(flavour)].some(({ tag }) => tag === field.tag)) continue;
      for (const column of ofCopies) column.add(column.valuesIn({ leader: '', fields: [field] }, flavour), place);
    }
    const { title, unfiled } = isCoded && !needsMarks ? filedTitle(record, flavour) : {};
    needsMarks ||= title !== undefined && unfiled !== undefined && mark(title, unfiled) !== title;
  });

  const flavours = [false, true].filter((flavour) => survey.unimarcRecords !== (flavour ? 0 : survey.records));
  const fieldNames = new Names();
  const fieldsOf = (all: readonly MarcColumn[]): [MarcColumn[], MarcInferredField[]] => {
    const filled = all.filter(({ profile }) => profile.filled > 0).slice(0, dataNumbers.length - 1);
    const typings = chooseTypes(
      filled.map(({ profile }) => profile),
      { options },
    );
    const fields = filled.map((column, at) => {
      const { profile, usual } = column;
      const typing = withRoom(typings[at], usual.heading, needsMarks);
      const marc = column.option(flavours);
      return { name: fieldNames.fresh(usual.heading), typing, profile, marc };
    });
    return [filled, fields];
  };
  const [filled, fields] = fieldsOf(columns);
  const [, copyFields] = fieldsOf(ofCopies);
  const keyAt = await keyAmong(
    filled,
    fields.map(({ typing }) => typing),
    records,
    survey.records,
  );
  const numbered = (name: string): MarcInferredField => ({
    name: fieldNames.fresh(name),
    typing: { kind: 'number', text: `number(${Math.max(6, String(survey.records).length + 2)})` },
  });
  const [key] =
    keyAt >= 0 ? fields.splice(keyAt, 1) : [numbered(fields.some(({ name }) => name === 'id') ? 'recordNumber' : 'id')];
  const text = marcDefinitionText({
    ...names,
    records: survey.records,
    articles,
    language,
    isPunctuated: survey.isPunctuated,
    fields: [key, ...fields],
    source: fieldNames.fresh('source'),
    copyFields: copyFields.length > 0 ? [numbered('copy'), ...copyFields] : [],
  });
  return { text, hasBadRecords: bad.count > 0 };
}
