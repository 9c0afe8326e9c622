/** The tables laid out for reading. Descriptors and maps are in the columns of the 1968 files 02 and 03. */
import { DayFlag, type DeliveryTable } from '../tables/calendars.js';
import { InputFlag, InternalFlag, OutputFlag, rowOfDescriptor } from '../tables/descriptor-rows.js';
import type { Descriptor, FileTable, Filing } from '../tables/descriptors.js';
import type { Tables } from '../tables/tables.js';
import type { MapEntry, Message, Step, TransactionTable } from '../tables/transactions.js';
import { isoDate } from '../values/dates.js';
import { plainText } from '../values/write.js';
import { hexadecimal } from '../wording.js';
import { columnsOf, textOf } from './layout/columns.js';

type SectionCell = string | number;

export interface Section {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly SectionCell[])[];
}

const none = '-';
const twoDigits = (number: number): string => String(number).padStart(2, '0');
const hex = (byte: number): string => hexadecimal(byte, 2);
const listed = (parts: readonly (string | false | undefined)[]): string => parts.filter(Boolean).join(', ') || none;

/** Plain text, in aligned columns. */
export function describeTables(tables: Tables): string {
  const heading = `System ${tables.system}: tables of version ${tables.carrel}, blocks of ${tables.blockBytes} bytes\n`;
  return [heading, ...tableSections(tables).map(sectionText)].join('\n');
}

/** The same, for a front end that draws its own grids. */
export function tableSections(tables: Tables): Section[] {
  return [
    ...tables.files.map(descriptorSection),
    flagSection(),
    mapSection(tables),
    calendarSection(tables),
    hoursSection(tables),
    exceptionSection(tables),
    closureSection(tables),
    orderSection(tables),
    searchSection(tables),
    scheduleSection(tables),
    codeSection(tables),
    reportSection(tables),
  ].filter(({ rows }) => rows.length > 0);
}

function sectionText({ title, columns, rows }: Section): string {
  const cells = [columns, ...rows].map((row) => row.map((cell) => columnsOf(String(cell).replace(/\s/g, ' '))));
  const widths = columns.map((_, at) => cells.reduce((most, row) => Math.max(most, row[at].length), 0));
  const toRight = columns.map((_, at) => rows.some((row) => typeof row[at] === 'number'));
  const lines = cells.map((row) =>
    row.map((cell, at) => {
      const padding = ' '.repeat(widths[at] - cell.length);
      return toRight[at] ? padding + textOf(cell) : textOf(cell) + padding;
    }),
  );
  return `${title}\n${lines.map((line) => `  ${line.join(' ').trimEnd()}\n`).join('')}`;
}

function descriptorSection(file: FileTable): Section {
  const size = (bits: number): string => (bits % 8 === 0 ? `${bits / 8} bytes` : `${bits} bits`);
  const detail = file.detail ? `, detail ${file.detail.name} ${size(file.detail.bits)}` : '';
  const columns =
    'EFILNUM EFLDNUM EFLDNAM EFLDLNG EFLDBIT EINPOP EOUTOP EMANOP EFLDLOW EFLDHI EINPSPL EOUTSPL EINTSTR EFILSTR EOUTSTR';
  const hasMnemonics = file.fields.some(({ mnemonic }) => mnemonic !== undefined);
  return {
    title: `Descriptors (file 02) of ${file.name}: header ${size(file.headerBits)}${detail}`,
    columns: [...columns.split(' '), ...(hasMnemonics ? ['MNEMONIC'] : [])],
    rows: file.fields.map((field) => [...descriptorRow(field), ...(hasMnemonics ? [field.mnemonic ?? none] : [])]),
  };
}

function descriptorRow(field: Descriptor): SectionCell[] {
  const { onInput: input, onOutput: output } = field;
  const { EINPOP, EOUTOP, EMANOP } = rowOfDescriptor(field);
  const limit = (value: number | null): SectionCell =>
    value === null ? none : field.type.kind === 'number' ? value : plainText(field.type, value);
  return [
    twoDigits(field.fileNumber),
    twoDigits(field.number),
    field.name,
    field.length,
    field.bits,
    hex(EINPOP),
    hex(EOUTOP),
    hex(EMANOP),
    limit(field.low),
    limit(field.high),
    listed([
      input.upper && 'upper',
      input.picture,
      input.check?.asIsbn13 ? 'isbn as 13 digits' : input.check?.scheme,
      input.through && `file ${twoDigits(input.through.file)}`,
    ]),
    listed([output.decoded && 'decoded', output.upper && 'upper', output.picture]),
    field.rowPosition ?? none,
    field.startBit ?? none,
    field.outputPosition ?? none,
  ];
}

function flagSection(): Section {
  const bits = [0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01];
  const bytes = { EINPOP: InputFlag, EOUTOP: OutputFlag, EMANOP: InternalFlag };
  return {
    title: 'Option flags, in hexadecimal',
    columns: ['BYTE', ...bits.map(hex)],
    rows: Object.entries(bytes).map(([byte, flags]) => [
      byte,
      ...bits.map((bit) => Object.entries(flags).find(([, value]) => value === bit)?.[0] ?? none),
    ]),
  };
}

/** One record of file 03, less its sequence number. */
interface MapRecord {
  readonly field: SectionCell;
  readonly name: string;
  readonly notes: string;
}

interface MapGroup {
  /** Absent for the map that serves every library without one of its own. */
  readonly library?: number;
  readonly message: Message | TransactionTable;
  readonly unit: 'given' | 'input' | 'output';
  readonly records: readonly MapRecord[];
}

function mapSection(tables: Tables): Section {
  const messages = [...(tables.customer ? [tables.customer] : []), ...tables.transactions];
  const code = ({ message }: MapGroup): number => ('function' in message ? message.function : -1);
  const groups = messages
    .flatMap((message) => mapGroups(tables, message))
    .sort((a, b) => (a.library ?? -1) - (b.library ?? -1) || a.message.file - b.message.file || code(a) - code(b));
  return {
    title: 'Character record maps (file 03)',
    columns: ['LIBRARY', 'FILE', 'TRANSACTION', 'UNIT', 'SEQUENCE', 'EFLDNUM', 'EFLDNAM', 'NOTES'],
    rows: groups.flatMap(({ library, message, unit, records }) =>
      records.map(({ field, name, notes }, at) => [
        library ?? 'all',
        twoDigits(message.file),
        'function' in message ? `${twoDigits(message.function)} ${message.name}` : 'customer',
        unit,
        at + 1,
        field,
        name,
        notes,
      ]),
    ),
  };
}

function mapGroups(tables: Tables, message: Message | TransactionTable): MapGroup[] {
  const file = tables.files.find(({ number }) => number === message.file)!;
  const input = ({ field, optional, subfield }: MapEntry): MapRecord => ({
    field: twoDigits(field),
    name: fieldName(file, field),
    notes: listed([optional && 'optional', subfield && 'subfield']),
  });
  const output = (name: string): MapRecord => {
    const field = file.fields.find((each) => each.name === name);
    return { field: field ? twoDigits(field.number) : none, name, notes: none };
  };
  const outputMaps: readonly { library?: number; columns: readonly string[] }[] =
    'outputMaps' in message ? [{ columns: columnsOutput(tables, message) }, ...message.outputMaps] : [];
  return [
    { message, unit: 'given', records: message.given.map(input) },
    ...message.maps.map(({ library, entries }): MapGroup => ({
      library,
      message,
      unit: 'input',
      records: entries.map(input),
    })),
    ...outputMaps.map(({ library, columns }): MapGroup => ({
      library,
      message,
      unit: 'output',
      records: columns.map(output),
    })),
  ];
}

/** A transaction's default output map: each column that its steps can output, in the order in which they are written. */
function columnsOutput({ routines }: Tables, transaction: TransactionTable): string[] {
  const unvisited = new Map(routines.map(({ name, steps }) => [name, steps]));
  const columnsIn = (step: Step): string[] => {
    switch (step.step) {
      case 'output':
        return step.columns.map(({ name }) => name);
      case 'if':
        return [...step.then, ...step.else].flatMap(columnsIn);
      case 'for':
        return step.steps.flatMap(columnsIn);
      case 'try':
        return [...step.steps, ...step.refused].flatMap(columnsIn);
      case 'do': {
        const steps = unvisited.get(step.routine) ?? [];
        unvisited.delete(step.routine);
        return steps.flatMap(columnsIn);
      }
      default:
        return [];
    }
  };
  return [...new Set(transaction.steps.flatMap(columnsIn))];
}

function fieldName(file: FileTable, number: number): string {
  return file.fields.find((each) => each.number === number)!.name;
}

function periodText(days: number, inOpenDays?: boolean, minutes?: number): string | number {
  return minutes ? `${minutes} minutes` : inOpenDays ? `${days} open` : days;
}

function calendarSection({ calendars }: Tables): Section {
  const days = ({ week }: DeliveryTable, flag: number): string =>
    week.map((flags, day) => (flags & flag ? 'MTWTFSS'[day] : '.')).join('');
  return {
    title: 'Delivery tables',
    columns: ['NUMBER', 'NAME', 'OPEN', 'SHIPS', 'RETURNS', 'LEAD', 'KEEP', 'TURNAROUND', 'ADVANCE', 'LAST SHIPPING'],
    rows: calendars.map((calendar) => [
      calendar.number,
      calendar.name,
      ...[DayFlag.open, DayFlag.ships, DayFlag.returns].map((flag) => days(calendar, flag)),
      periodText(calendar.leadDays, calendar.leadInOpenDays, calendar.leadMinutes),
      calendar.keepDays,
      periodText(calendar.turnaroundDays, calendar.turnaroundInOpenDays, calendar.turnaroundMinutes),
      calendar.advanceDays ?? none,
      calendar.lastShippingDay === undefined ? none : isoDate(calendar.lastShippingDay),
    ]),
  };
}

function hoursSection({ calendars }: Tables): Section {
  const time = (minutes: number): string => plainText({ kind: 'time' }, minutes);
  return {
    title: 'Opening hours',
    columns: ['CALENDAR', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT', 'SUN'],
    rows: calendars.flatMap(({ name, hours }) =>
      hours
        ? [
            [
              name,
              ...hours.map((periods) => listed(periods.map(({ opens, closes }) => `${time(opens)}..${time(closes)}`))),
            ],
          ]
        : [],
    ),
  };
}

function closureSection({ calendars }: Tables): Section {
  return {
    title: 'Files whose records close days',
    columns: ['CALENDAR', 'FILE', 'FIRST', 'LAST'],
    rows: calendars.flatMap(({ name, closures = [] }) =>
      closures.map(({ file, first, last = first }) => [name, ...[file, first, last].map(twoDigits)]),
    ),
  };
}

function exceptionSection({ calendars }: Tables): Section {
  const named = (flags: number): string =>
    listed(Object.entries(DayFlag).map(([name, bit]) => !!(flags & bit) && name));
  return {
    title: 'Days that differ from the ordinary week',
    columns: ['CALENDAR', 'FIRST', 'LAST', 'SETS', 'CLEARS'],
    rows: calendars.flatMap(({ name, exceptions }) =>
      exceptions.map(({ first, last, set, clear }) => [name, isoDate(first), isoDate(last), named(set), named(clear)]),
    ),
  };
}

function filingText({ rule, alphabet, numbers, marks }: Filing): string {
  return [`filing ${rule}`, alphabet && `alphabet "${alphabet}"`, numbers && 'numbers', marks && 'marks']
    .filter(Boolean)
    .join(' ');
}

function recordName(file: FileTable, detail: boolean): string {
  return detail ? `${file.name}.${file.detail!.name}` : file.name;
}

function searchSection({ files }: Tables): Section {
  return {
    title: 'Word indexes',
    columns: ['RECORD', 'FIELD', 'WEIGHT', 'LANGUAGE'],
    rows: files.flatMap((file) => {
      const { name, search } = file;
      return search?.fields.map(({ field, weight }) => [name, fieldName(file, field), weight, search.language]) ?? [];
    }),
  };
}

function orderSection({ files }: Tables): Section {
  return {
    title: 'Indexes and orders',
    columns: ['RECORD', 'NAME', 'KIND', 'FIELDS'],
    rows: files.flatMap((file) =>
      file.orders.map((order) => [
        recordName(file, order.detail),
        order.name,
        order.stored ? (order.unique ? 'unique index' : 'index') : 'order',
        listed(
          order.fields.map(({ field, otherwise, filing, descending }) =>
            [
              fieldName(file, field),
              otherwise && `else ${fieldName(file, otherwise)}`,
              filing && filingText(filing),
              descending && 'descending',
            ]
              .filter(Boolean)
              .join(' '),
          ),
        ),
      ]),
    ),
  };
}

function scheduleSection({ files }: Tables): Section {
  const roles = ['copies', 'copy', 'from', 'use', 'return', 'until', 'outcome'] as const;
  return {
    title: 'Schedules',
    columns: ['FILE', ...roles.map((role) => role.toUpperCase()), 'REARRANGE'],
    rows: files.flatMap((file) => {
      const { schedule } = file;
      if (!schedule) return [];
      const names = roles.map((role) => (schedule[role] === undefined ? none : fieldName(file, schedule[role])));
      return [[file.name, ...names, schedule.rearrange ? 'yes' : 'no']];
    }),
  };
}

function codeSection({ codes }: Tables): Section {
  return {
    title: 'Code tables',
    columns: ['TABLE', 'STORED AS', 'CODE', 'MEANING'],
    rows: codes.flatMap(({ name, entries }) => entries.map(({ code, meaning }, at) => [name, at, code, meaning])),
  };
}

function reportSection({ reports, files }: Tables): Section {
  return {
    title: 'Reports',
    columns: ['NAME', 'OF', 'LINES', 'COLUMNS', 'ACROSS', 'PARAMETERS'],
    rows: reports.map(({ name, query: { source }, page, parameters }) => [
      name,
      source.kind === 'file'
        ? recordName(
            files.find(({ number }) => number === source.file)!,
            source.detail,
          )
        : none,
      page.lines,
      page.columns,
      page.across,
      listed(parameters.map((parameter) => parameter.name)),
    ]),
  };
}
