/** A field's limits, and how many bits of the fixed part it takes. */
import { AstUtils } from 'langium';
import { limits } from '../../../runtime/limits.js';
import type { Descriptor } from '../../../runtime/tables/descriptors.js';
import type { Scalar, ValueKind } from '../../../runtime/values/constraints.js';
import { endsInCheckDigit, isNumeric } from '../../../runtime/tables/field-kinds.js';
import { dayNumber } from '../../../runtime/values/dates.js';
import { misfit } from '../../../runtime/values/fit.js';
import { temporal } from '../../../runtime/values/temporal.js';
import { datetimeOf } from '../../../runtime/values/times.js';
import { at } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { complete, type Compilation, type Mutable } from '../compilation.js';
import { constantOf } from '../constants.js';
import type { FieldOptions } from './option-rules.js';

/** Where a field with too few bits for every date begins. */
const narrowEpochs: Partial<Record<ValueKind, number>> = {
  date: dayNumber(1900, 1, 1),
  datetime: datetimeOf(dayNumber(1900, 1, 1), 0),
};

function bitsFor(greatest: number): number {
  return Math.max(1, greatest).toString(2).length;
}

/** Sets `low` and `high` from the type and from `in`. */
export function setLimits(
  compilation: Compilation,
  field: Mutable<Descriptor>,
  allowed: ast.Allowed | undefined,
): void {
  const { problems } = compilation;
  const { type, name } = field;
  const greatest = 10 ** field.length - 1;
  const isSigned = type.kind === 'money' || (allowed && !field.onInput.check);
  const forms = temporal[type.kind];
  if (forms) [field.low, field.high] = [forms.low, forms.high];
  else if (isNumeric(type)) [field.low, field.high] = [isSigned ? -greatest : 0, greatest];
  if (!allowed) return;
  if (allowed.last && field.low === null) {
    return problems.report('wrong-option', allowed, 'in a..b', 'numbers and dates');
  }

  const stated = [...allowed.values, ...(allowed.last ? [allowed.last] : [])];
  const values = allowed.calendars
    ? calendarNumbers(compilation, field, allowed)
    : complete(
        stated.map((node): Scalar | undefined => {
          const value = constantOf(compilation, node, type, name);
          // The ends of a range need no check digit.
          const reason = misfit(allowed.last ? { ...field, onInput: {} } : field, value);
          return reason ? problems.report('does-not-fit', node, name, reason) : value;
        }),
      );
  if (!values) return;
  if (allowed.last && values[0] > values[1]) return problems.report('backward-range', allowed);
  if (allowed.last) field.hasRange = true;
  else field.allowed = [...new Set(values)];
  if (field.low === null) return;
  const ordered = (values as number[]).toSorted((a, b) => a - b);
  [field.low, field.high] = [ordered[0], ordered[ordered.length - 1]];
}

/** The values that `in calendars` allows. */
function calendarNumbers({ problems }: Compilation, field: Descriptor, option: ast.Allowed): number[] | undefined {
  if (field.type.kind !== 'number') return problems.report('wrong-option', option, 'in calendars', 'whole numbers');
  const calendars = AstUtils.getContainerOfType(option, ast.isDefinition)!.declarations.filter(ast.isCalendar);
  if (calendars.length === 0) return problems.report('invalid-option', option, "'in calendars' needs a calendar.");
  const numbers = calendars.map(({ number }) => number);
  const reason = numbers.map((number) => misfit(field, number)).find(Boolean);
  return reason ? problems.report('does-not-fit', option, field.name, reason) : numbers;
}

/** Sets `bits` and the packing of a field in the fixed part. A stated width may narrow the limits. */
export function setWidth(compilation: Compilation, field: Mutable<Descriptor>, options: FieldOptions): void {
  const { problems } = compilation;
  const bits = [...options.values()].find(ast.isBits);
  if (bits && !problems.within(bits.width, 1, limits.fieldBits, at(bits, 'width'), 'The number of bits')) return;
  const displacement = options.get('after') ?? options.get('before');
  if (options.has('fixed')) return setCharacters(compilation, field, options.get('fixed')!);
  if (displacement) {
    const advice = `Say how many bits hold the days, as in: ${displacement.$cstNode!.text} bits 4`;
    if (bits) field.bits = bits.width;
    else problems.report('invalid-option', displacement, advice);
    return;
  }

  if (bits && !options.has('in')) narrow(field, bits.width);
  const { type, low, high } = field;
  const base = type.kind in temporal ? low! : Math.min(low ?? 0, 0);
  const codes = type.codes === undefined ? undefined : compilation.codes.get(type.codes)!.entries.length;
  const greatest = high === null ? (codes ?? 2) - 1 : high - base;
  const needed = bitsFor(endsInCheckDigit(field) ? Math.floor(greatest / 10) : greatest);
  if (bits && bits.width < needed) problems.report('too-few-bits', bits, field.name, needed);
  field.bits = bits?.width ?? needed;
  field.packing = { kind: 'binary', base };
}

function narrow(field: Mutable<Descriptor>, width: number): void {
  const { type, low, high } = field;
  if (low === null || high === null || width >= bitsFor(high - low)) return;
  const values = 2 ** width * (endsInCheckDigit(field) ? 10 : 1);
  const least = narrowEpochs[type.kind] ?? (type.kind === 'money' ? -values / 2 : 0);
  field.low = least;
  field.high = Math.min(high, least + values - 1);
}

function setCharacters({ problems, codes }: Compilation, field: Mutable<Descriptor>, option: ast.Option): void {
  const entries = codes.get(field.type.codes ?? '')?.entries ?? [];
  if (field.length === 0) return problems.report('wrong-option', option, 'fixed', 'text of a stated length');
  if ((field.low ?? 0) < 0) return problems.report('wrong-option', option, 'fixed', 'numbers that are never negative');
  if (entries.some(({ code }) => /[\u{100}-\u{10ffff}]/u.test(code))) {
    return problems.report('wrong-option', option, 'fixed', 'codes in Latin-1 letters');
  }
  field.bits = 8 * Math.max(1, field.length - Number(endsInCheckDigit(field)));
  field.packing = { kind: 'characters' };
}
