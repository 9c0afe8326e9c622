/** Each file's fields must lie apart, and its orders and schedule must name fields that can serve. */
import { limits } from '../../limits.js';
import { outcomes, type Descriptor, type FileTable, type OrderTable, type ScheduleTable } from '../descriptors.js';
import { checkDescriptor, checkLinks } from './descriptors.js';
import { distinct, insist, isInRecord, keysOf, type Directory } from './directory.js';
import { runtimeTypeOf } from './runtime-types.js';

export function checkFiles(directory: Directory): void {
  const { files } = directory.tables;
  distinct(files, 'number');
  distinct(files, 'name');
  for (const file of files) checkFields(directory, file);
  for (const file of files) {
    for (const field of file.fields) checkLinks(directory, field);
    const isShown = (number: number): boolean =>
      file.fields.some((field) => field.number === number && field.part === 'header' && !field.isHidden);
    insist(file.knownBy?.every(isShown) ?? true, file, 'knownBy must name fields of the header that are not hidden');
    distinct(file.orders, 'name');
    insist(file.orders.filter(({ stored }) => stored).length <= limits.indexes, file, 'it has too many indexes');
    for (const order of file.orders) checkOrder(directory, file, order);
    if (file.schedule) checkSchedule(directory, file, file.schedule);
    checkSearch(directory, file);
  }
}

function checkFields(directory: Directory, file: FileTable): void {
  distinct(file.fields, 'name', 'EFLDNAM');
  for (const [at, field] of file.fields.entries()) {
    insist(field.fileNumber === file.number, field, `EFILNUM is not ${file.number}, the number of its file`);
    insist(field.number > (file.fields[at - 1]?.number ?? 0), field, 'the fields are not in order of their numbers');
    checkDescriptor(directory, field);
    const { check } = field.onInput;
    const holdsIsbns = check?.scheme === 'isbn' && field.type.kind === 'text';
    insist(!check?.asIsbn13 || holdsIsbns, field, 'only text that is checked as an ISBN can be kept as an ISBN-13');
    insist(field.part !== 'detail' || file.detail, field, `${file.name} has no details`);
    const isPlaced = field.rowPosition !== null || field.outputPosition !== null;
    insist(field.part !== 'io' || !isPlaced, field, 'a field in io has no EINTSTR or EOUTSTR');
  }
  const inPart = (part: string): Descriptor[] => file.fields.filter((field) => field.part === part);
  checkRecord(file, inPart('header'), file.headerBits, 0);
  if (file.detail) checkRecord(file.detail, inPart('detail'), file.detail.bits, keysOf(file, 'header').length);
}

function checkRecord(record: object, fields: readonly Descriptor[], bits: number, inherited: number): void {
  insist(
    fields.some(({ isKey }) => isKey),
    record,
    'it has no key',
  );
  insist(fields.filter(({ auto }) => auto).length <= 1, record, 'it has more than one auto field');
  distinct(fields, 'outputPosition', 'EOUTSTR');
  for (const [at, field] of fields.entries()) {
    insist(field.rowPosition === inherited + at, field, `EINTSTR must be ${inherited + at}`);
    const place = (field.outputPosition ?? -1) - inherited;
    insist(place >= 0 && place < fields.length, field, 'EOUTSTR is outside the output record');
  }
  const spans = fields.flatMap((field) => [
    ...(field.startBit === null ? [] : [{ field, start: field.startBit, end: field.startBit + field.bits }]),
    ...(field.presenceBit === undefined ? [] : [{ field, start: field.presenceBit, end: field.presenceBit + 1 }]),
  ]);
  for (const [at, { field, start, end }] of spans.sort((a, b) => a.start - b.start).entries()) {
    const before = spans[at - 1];
    insist(start >= (before?.end ?? 0), field, `its bits overlap those of ${before?.field.name}`);
    insist(end <= bits, field, `its bits run past the ${bits} of its record`);
  }
}

function checkOrder(directory: Directory, file: FileTable, order: OrderTable): void {
  directory.record({ file: file.number, detail: order.detail }, order);
  for (const part of order.refusal ?? []) {
    if (typeof part === 'string') continue;
    const field = directory.field(file.number, part.field, part);
    insist(isInRecord(field, order.detail ? 'detail' : 'header'), part, `${field.name} is not in these records`);
  }
  for (const [at, entry] of order.fields.entries()) {
    const numbers = entry.otherwise === undefined ? [entry.field] : [entry.field, entry.otherwise];
    const fields = numbers.map((number) => directory.field(file.number, number, entry));
    for (const field of fields) {
      insist(isInRecord(field, order.detail ? 'detail' : 'header'), entry, `${field.name} is not in these records`);
      insist(runtimeTypeOf(field.type).is === runtimeTypeOf(fields[0].type).is, entry, 'its two fields differ in type');
    }
    const { type } = fields[0];
    insist((entry.filing !== undefined) === (type.kind === 'text'), entry, 'text, and nothing else, has a filing rule');
    const isPlain = !entry.descending && fields.length === 1 && (at === 0 || !type.repeated);
    insist(isPlain || !order.stored, entry, 'a stored index cannot have this');
  }
}

function checkSearch(directory: Directory, file: FileTable): void {
  const entries = file.search?.fields ?? [];
  distinct(entries, 'field');
  for (const entry of entries) {
    const { name, part, type, isHidden } = directory.field(file.number, entry.field, entry);
    const hasWords = type.kind === 'text' || type.kind === 'number';
    insist(part === 'header' && hasWords && !isHidden, entry, `${name} cannot be searched`);
  }
}

function checkSchedule(directory: Directory, file: FileTable, schedule: ScheduleTable): void {
  const played = new Set<Descriptor>();
  const time = directory.field(file.number, schedule.from, schedule).type.kind === 'datetime' ? 'datetime' : 'date';
  const kinds = {
    copies: 'number',
    copy: 'number',
    from: time,
    until: time,
    use: time,
    return: time,
    outcome: 'code',
    out: 'flag',
    pinned: 'flag',
  } as const;
  for (const role of Object.keys(kinds) as (keyof typeof kinds)[]) {
    const number = schedule[role];
    if (number === undefined) continue;
    const field = directory.field(file.number, number, schedule);
    const codes = directory.codes(field.type)?.map(({ code }) => code);
    const suits =
      field.type.kind === kinds[role] &&
      field.part === (role === 'copies' ? 'header' : 'detail') &&
      !(field.type.repeated || field.auto || played.has(field)) &&
      !(role === 'copy' && schedule.rearrange && field.isKey) &&
      (!codes || outcomes.every((outcome) => codes.includes(outcome)));
    insist(suits, schedule, `${field.name} cannot be its \`${role}\``);
    played.add(field);
  }
}
