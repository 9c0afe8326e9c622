/** A descriptor's columns must agree with one another, and with the fields that it names. */
import { limits } from '../../limits.js';
import { misfit } from '../../values/fit.js';
import { temporal } from '../../values/temporal.js';
import type { CodeTable, Descriptor } from '../descriptors.js';
import { endsInCheckDigit, isVariableLength } from '../field-kinds.js';
import { insist, isInRecord, keysOf, type Directory } from './directory.js';
import { fits, runtimeTypeOf, runtimeTypeOfValue } from './runtime-types.js';

type CodeEntries = CodeTable['entries'] | undefined;

export function checkDescriptor(directory: Directory, field: Descriptor): void {
  const codes = directory.codes(field.type);
  checkOptions(field);
  checkLimits(field);
  checkPacking(field, codes);
  checkProcessing(field);
  for (const value of [...(field.allowed ?? []), ...(field.default === undefined ? [] : [field.default])])
    insist(
      fits(runtimeTypeOfValue(value), runtimeTypeOf(field.type)),
      field,
      `${JSON.stringify(value)} is not of its type`,
    );
  const reason = misfit(field, field.default, codes);
  insist(!reason && field.default !== '', field, `its default ${reason ?? 'is empty'}`);
  const isOneDate = field.type.kind === 'date' && !field.type.repeated;
  insist(!field.defaultsToToday || isOneDate, field, 'only a date can default to today');
  for (const span of [field.tag, field.card]) if (span) insist(span.first <= span.last, span, 'it runs backwards');
}

function checkOptions(field: Descriptor): void {
  const { type, packing, presenceBit } = field;
  insist(!field.isKey || (!type.repeated && presenceBit === undefined), field, 'a key has exactly one value');
  const isStored = field.part !== 'io';
  insist(presenceBit === undefined || (isStored && !type.repeated), field, 'it cannot have a presence bit');
  insist(!field.auto || (isStored && type.kind === 'number' && !type.repeated), field, 'it cannot be auto');
  insist((field.filing !== undefined) === (type.kind === 'text'), field, 'text, and nothing else, has a filing rule');
  const isPacked = isStored && !isVariableLength(field);
  insist(
    [field.bits > 0, field.startBit !== null, packing !== undefined].every((has) => has === isPacked),
    field,
    'a field of the fixed part, and no other, has EFLDBIT, EFILSTR and a packing',
  );
}

function checkLimits(field: Descriptor): void {
  const { low, high, type } = field;
  if (runtimeTypeOf(type).is !== 'number') return insist(low === null && high === null, field, 'it cannot have limits');
  const greatest = 10 ** limits.numberDigits - 1;
  const { low: least, high: most } = temporal[type.kind] ?? { low: -greatest, high: greatest };
  insist(low !== null && high !== null, field, 'it needs EFLDLOW and EFLDHI');
  insist(least <= low && low <= high && high <= most, field, `its limits must be in order, within ${least} to ${most}`);
  const isShortEnough = type.kind === 'datetime' || field.length <= limits.numberDigits;
  insist(isShortEnough, field, `length is more than ${limits.numberDigits} digits`);
}

/** Every value that the field allows must come back from its bits. */
function checkPacking(field: Descriptor, codes: CodeEntries): void {
  const { packing, type, bits, low, high } = field;
  if (!packing) return;
  const tooFew = `${bits} bits cannot hold every value that it allows`;
  const stem = endsInCheckDigit(field) ? Math.floor(high! / 10) : high;
  if (packing.kind === 'characters') {
    insist(['text', 'code', 'number'].includes(type.kind) && bits % 8 === 0, field, 'it cannot be kept as characters');
    const length = bits / 8;
    if (codes)
      insist(
        codes.every(({ code }) => code.length <= length && /^[ -\xff]*[!-\xff]$/.test(code)),
        field,
        tooFew,
      );
    else if (stem === null) insist(field.length > 0 && field.length <= length, field, tooFew);
    else insist(low! >= 0 && stem < 10 ** length, field, tooFew);
    return;
  }
  insist(bits <= limits.fieldBits && type.kind !== 'text', field, `it cannot be kept as a number of ${bits} bits`);
  if (packing.kind === 'displacement')
    return insist(type.kind === 'date' && !field.isKey, field, 'it cannot be a displacement');
  if (stem === null) return insist((codes?.length ?? 2) <= 2 ** bits, field, tooFew);
  const base = endsInCheckDigit(field) ? 0 : packing.base;
  insist(base <= low! && stem - base < Math.min(2 ** bits, Number.MAX_SAFE_INTEGER), field, tooFew);
}

function checkProcessing(field: Descriptor): void {
  const { onInput: input, onOutput: output, type } = field;
  const isPicture = (picture: string): boolean =>
    temporal[type.kind]?.isPicture(picture) ?? (type.kind === 'number' && /^0+$/.test(picture));
  insist(
    !input.picture || (type.kind in temporal && isPicture(input.picture)),
    input,
    'the picture does not suit the field',
  );
  insist(!output.picture || isPicture(output.picture), output, 'the picture does not suit the field');
  const { check } = input;
  if (!check) return;
  const isNumber = type.kind === 'number';
  insist(isNumber || (type.kind === 'text' && !check.of), check, 'the field cannot have this check digit');
  const isWeighted = check.scheme === 'weights';
  insist(
    isWeighted === (check.weights !== undefined && check.modulus !== undefined),
    check,
    'only `weights` has, and needs, weights and a modulus',
  );
  insist(!isNumber || (!check.scheme.startsWith('is') && check.modulus !== 11), check, 'a number cannot end in X');
}

/** Run once every descriptor has been found sound by itself. */
export function checkLinks(directory: Directory, field: Descriptor): void {
  const { packing, references, onInput } = field;
  const sibling = (number: number, link: object): Descriptor => {
    const other = directory.field(field.fileNumber, number, link);
    const isNear = field.part === 'io' || isInRecord(other, field.part);
    insist(isNear, link, `${other.name} is not in the same record`);
    return other;
  };
  const checkKeys = (link: { file: number; keys: readonly number[] }): void => {
    const target = directory.file(link.file, link);
    const wanted = keysOf(target, 'header').map(({ type }) => type.kind);
    const given = link.keys.map((number) => sibling(number, link).type.kind);
    insist(given.join() === wanted.join(), link, `these are not the keys of ${target.name}`);
  };

  if (packing?.kind === 'displacement') {
    const from = sibling(packing.from, packing);
    const isPlain = from.type.kind === 'date' && from.packing?.kind === 'binary' && from.presenceBit === undefined;
    insist(isPlain, packing, `days cannot be counted from ${from.name}`);
  }
  if (references) checkKeys(references);
  for (const number of onInput.check?.of ?? []) {
    const { type, low, name } = sibling(number, onInput.check!);
    const isDigits = type.kind === 'number' && !type.repeated && low! >= 0 && number !== field.number;
    insist(isDigits, onInput.check!, `a check digit cannot cover ${name}`);
  }
  const { through } = onInput;
  if (!through) return;
  checkKeys(through);
  const fetched = directory.field(through.file, through.fetch, through);
  const given = sibling(through.gives, through);
  const suits = fetched.part === 'header' && fits(runtimeTypeOf(fetched.type), runtimeTypeOf(given.type));
  insist(suits, through, `${fetched.name} cannot be given as ${given.name}`);
}
