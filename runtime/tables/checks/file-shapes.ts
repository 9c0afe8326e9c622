/** The shapes of descriptors, files, code tables and calendars. */
import * as v from 'valibot';
import { limits } from '../../limits.js';
import type {
  CheckDigit,
  InputProcessing,
  OutputProcessing,
  Packing,
  ValueKind,
  ValueType,
} from '../../values/constraints.js';
import { firstDay, lastDay } from '../../values/dates.js';
import { minutesPerDay } from '../../values/times.js';
import type { ClosureSource, DeliveryTable } from '../calendars.js';
import type { DescriptorRow } from '../descriptor-rows.js';
import { filingRules } from '../descriptors.js';
import type * as table from '../descriptors.js';
import type { FileJson } from '../json-form.js';
import { searchLanguages, type SearchTable } from '../search.js';
import {
  anyWhole,
  byte,
  cases,
  doc,
  label,
  maybeTrue,
  object,
  oneOf,
  smallNumber,
  some,
  whole,
  words,
} from './shapes.js';

const recordBits = whole(0, 8 * limits.recordBytes);
const column = whole(1, 99_999);
const day = whole(firstDay, lastDay);
const dayFlags = whole(0, 15);
const days = whole(0, limits.withinDays);

export const scalar = v.union([anyWhole, v.string(), v.boolean()]);

export const valueType = object<ValueType>({
  kind: oneOf<ValueKind>()(['text', 'number', 'decimal', 'money', 'date', 'time', 'datetime', 'flag', 'code']),
  places: v.optional(whole(0, limits.numberDigits)),
  codes: v.optional(words),
  repeated: maybeTrue,
});

export const outputProcessing = object<OutputProcessing>({
  decoded: maybeTrue,
  upper: maybeTrue,
  picture: v.optional(words),
});

export const filing = object<table.Filing>({
  rule: v.picklist(filingRules),
  articles: v.optional(v.array(v.string())),
  alphabet: v.optional(v.string()),
  numbers: maybeTrue,
  marks: maybeTrue,
});

const inputProcessing = object<InputProcessing>({
  upper: maybeTrue,
  picture: v.optional(words),
  check: v.optional(
    object<CheckDigit>({
      scheme: oneOf<CheckDigit['scheme']>()(['isbn', 'issn', 'luhn', 'weights']),
      weights: v.optional(some(whole(-999, 999))),
      modulus: v.optional(whole(2, 11)),
      of: v.optional(some(smallNumber)),
      asIsbn13: maybeTrue,
    }),
  ),
  through: v.optional(object({ file: smallNumber, keys: some(smallNumber), fetch: smallNumber, gives: smallNumber })),
});

const descriptor = object<DescriptorRow>({
  EFILNUM: smallNumber,
  EFLDNUM: smallNumber,
  EFLDNAM: words,
  EFLDLNG: whole(0, limits.recordBytes),
  EFLDBIT: recordBits,
  EINPOP: byte,
  EOUTOP: byte,
  EMANOP: byte,
  EFLDLOW: v.nullable(anyWhole),
  EFLDHI: v.nullable(anyWhole),
  EINPSPL: inputProcessing,
  EOUTSPL: outputProcessing,
  EINTSTR: v.nullable(byte),
  EFILSTR: v.nullable(recordBits),
  EOUTSTR: v.nullable(byte),
  type: valueType,
  packing: v.optional(
    cases<Packing, 'kind'>('kind', {
      binary: { base: anyWhole },
      characters: {},
      displacement: { from: smallNumber, backwards: v.boolean() },
    }),
  ),
  presenceBit: v.optional(recordBits),
  maxValues: v.optional(whole(1, limits.repeatedValues)),
  separator: v.optional(words),
  terminator: v.optional(words),
  allowed: v.optional(some(scalar)),
  default: v.optional(scalar),
  defaultsToToday: maybeTrue,
  auto: maybeTrue,
  references: v.optional(object({ file: smallNumber, keys: some(smallNumber) })),
  filing: v.optional(filing),
  group: v.optional(words),
  mnemonic: v.optional(words),
  column: v.optional(words),
  marc: v.optional(v.pipe(v.string(), v.regex(/^[0-9A-Za-z]{3}/))),
  tag: v.optional(object({ first: column, last: column })),
  card: v.optional(object({ card: whole(1, 999), first: column, last: column })),
  doc,
  label,
});

const order = object<table.OrderTable>({
  name: words,
  detail: v.boolean(),
  fields: some(
    object<table.OrderTable['fields'][number]>({
      field: smallNumber,
      otherwise: v.optional(smallNumber),
      descending: maybeTrue,
      filing: v.optional(filing),
    }),
  ),
  stored: v.boolean(),
  unique: maybeTrue,
  refusal: v.optional(v.array(v.union([v.string(), object<{ field: number }>({ field: smallNumber })]))),
});

const schedule = object<table.ScheduleTable>({
  copies: smallNumber,
  copy: smallNumber,
  from: smallNumber,
  until: smallNumber,
  use: v.optional(smallNumber),
  return: v.optional(smallNumber),
  outcome: v.optional(smallNumber),
  out: v.optional(smallNumber),
  pinned: v.optional(smallNumber),
  rearrange: v.boolean(),
});

const search = object<SearchTable>({
  fields: some(object({ field: smallNumber, weight: whole(1, limits.searchWeight) })),
  language: v.picklist(searchLanguages),
});

export const file = object<FileJson>({
  number: smallNumber,
  name: words,
  doc,
  label,
  knownBy: v.optional(some(smallNumber)),
  headerBits: recordBits,
  detail: v.optional(object<NonNullable<table.FileTable['detail']>>({ name: words, bits: recordBits, doc, label })),
  fields: some(descriptor),
  orders: v.array(order),
  schedule: v.optional(schedule),
  search: v.optional(search),
});

export const codeTable = object<table.CodeTable>({
  name: words,
  entries: some(object({ code: words, meaning: v.string() })),
});

const minutes = v.optional(whole(0, limits.withinDays * minutesPerDay));
const openingHours = some(object({ opens: whole(0, minutesPerDay), closes: whole(0, minutesPerDay) }));

const closureSource = object<ClosureSource>({
  file: smallNumber,
  first: smallNumber,
  last: v.optional(smallNumber),
  except: v.optional(v.array(object({ first: anyWhole, last: anyWhole }))),
});

export const calendar = object<DeliveryTable>({
  name: words,
  number: whole(0, Number.MAX_SAFE_INTEGER),
  doc,
  week: v.pipe(v.array(dayFlags), v.length(7)),
  exceptions: v.array(object({ first: anyWhole, last: anyWhole, set: dayFlags, clear: dayFlags })),
  closures: v.optional(v.array(closureSource)),
  hours: v.optional(v.pipe(v.array(openingHours), v.length(7))),
  lastShippingDay: v.optional(day),
  leadDays: days,
  leadInOpenDays: maybeTrue,
  leadMinutes: minutes,
  keepDays: whole(1, limits.withinDays),
  turnaroundDays: days,
  turnaroundInOpenDays: maybeTrue,
  turnaroundMinutes: minutes,
  advanceDays: v.optional(whole(0, limits.advanceDays)),
});
