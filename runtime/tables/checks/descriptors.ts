/** A descriptor's columns must agree with one another, and with the fields that it names. */
import { limits } from '../../limits.js';
import { firstDay, lastDay } from '../../values/dates.js';
import { misfit } from '../../values/fit.js';
import { isDatePicture } from '../../values/pictures.js';
import { InputFlag, InternalFlag, OutputFlag, type CodeTable, type Descriptor } from '../descriptors.js';
import { endsInCheckDigit, isKey, partOf } from '../field-kinds.js';
import { insist, isInRecord, keysOf, type Directory } from './directory.js';
import { fits, sortOfType, sortOfValue } from './sorts.js';

type Codes = CodeTable['entries'] | undefined;

export function checkDescriptor(directory: Directory, field: Descriptor): void {
  const codes = directory.codes(field.type);
  checkClass(field);
  checkFlags(field);
  checkLimits(field);
  checkPacking(field, codes);
  checkProcessing(field);
  for (const value of [...(field.allowed ?? []), ...(field.default === undefined ? [] : [field.default])])
    insist(fits(sortOfValue(value), sortOfType(field.type)), field, `${JSON.stringify(value)} is not of its type`);
  const reason = misfit(field, field.default, codes);
  insist(!reason && field.default !== '', field, `its default ${reason ?? 'is empty'}`);
  for (const span of [field.tag, field.card]) if (span) insist(span.first <= span.last, span, 'it runs backwards');
}

/** The number says what class of field it is, and so do the flags. */
function checkClass(field: Descriptor): void {
  const { EFLDNUM, EMANOP, EOUTOP } = field;
  const { MHDRKY, MDTLKY, MNOFIL } = InternalFlag;
  const last = EFLDNUM % 100;
  insist(EFLDNUM < 10 || last >= 10, field, `no field can be numbered ${EFLDNUM}`);
  const flags = last <= 5 ? MHDRKY : last <= 9 ? MDTLKY : last >= 70 ? MNOFIL : 0;
  const inDetail = flags === MDTLKY || (last >= 50 && last < 70);
  insist((EMANOP & (MHDRKY | MDTLKY | MNOFIL)) === flags, field, 'MHDRKY, MDTLKY and MNOFIL do not suit its number');
  insist(((EOUTOP & OutputFlag.OREGSL) !== 0) === inDetail, field, 'OREGSL does not suit its number');
}

function checkFlags(field: Descriptor): void {
  const { EINPOP, EMANOP, EINPSPL, type, packing, presenceBit } = field;
  const isWords = sortOfType(type).is === 'string';
  const isVariable = type.repeated === true || (type.kind === 'text' && packing === undefined);
  insist(((EINPOP & InputFlag.IALPHA) !== 0) === isWords, field, 'IALPHA is for text and codes, and nothing else');
  insist(
    ((EMANOP & InternalFlag.MDYNMC) !== 0) === isVariable,
    field,
    'MDYNMC is for lists and text that is not fixed',
  );
  insist(!(EINPOP & InputFlag.IEQUAL) || field.allowed, field, 'IEQUAL is set, and no values are allowed');
  insist(!(EMANOP & InternalFlag.MCALTB) || EINPSPL.through, field, 'MCALTB is set, and no file is named');
  insist(!isKey(field) || (!type.repeated && presenceBit === undefined), field, 'a key has exactly one value');
  const isStored = partOf(field) !== 'io';
  insist(presenceBit === undefined || (isStored && !type.repeated), field, 'it cannot have a presence bit');
  insist(!field.auto || (isStored && type.kind === 'number' && !type.repeated), field, 'it cannot be auto');
  insist((field.filing !== undefined) === (type.kind === 'text'), field, 'text, and nothing else, has a filing rule');
  const isPacked = isStored && !isVariable;
  insist(
    [field.EFLDBIT > 0, field.EFILSTR !== null, packing !== undefined].every((has) => has === isPacked),
    field,
    'a field of the fixed part, and no other, has EFLDBIT, EFILSTR and a packing',
  );
}

function checkLimits(field: Descriptor): void {
  const { EFLDLOW: low, EFLDHI: high, type } = field;
  if (sortOfType(type).is !== 'number') return insist(low === null && high === null, field, 'it cannot have limits');
  const greatest = 10 ** limits.numberDigits - 1;
  const [least, most] = type.kind === 'date' ? [firstDay, lastDay] : [-greatest, greatest];
  insist(low !== null && high !== null, field, 'it needs EFLDLOW and EFLDHI');
  insist(least <= low && low <= high && high <= most, field, `its limits must be in order, within ${least} to ${most}`);
  insist(field.EFLDLNG <= limits.numberDigits, field, `EFLDLNG is more than ${limits.numberDigits} digits`);
}

/** Every value that the field allows must come back from its bits. */
function checkPacking(field: Descriptor, codes: Codes): void {
  const { packing, type, EFLDBIT: bits, EFLDLOW: low, EFLDHI: high } = field;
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
    else if (stem === null) insist(field.EFLDLNG > 0 && field.EFLDLNG <= length, field, tooFew);
    else insist(low! >= 0 && stem < 10 ** length, field, tooFew);
    return;
  }
  insist(bits <= limits.fieldBits && type.kind !== 'text', field, `it cannot be kept as a number of ${bits} bits`);
  if (packing.kind === 'displacement')
    return insist(type.kind === 'date' && !isKey(field), field, 'it cannot be a displacement');
  if (stem === null) return insist((codes?.length ?? 2) <= 2 ** bits, field, tooFew);
  const base = endsInCheckDigit(field) ? 0 : packing.base;
  insist(base <= low! && stem - base < Math.min(2 ** bits, Number.MAX_SAFE_INTEGER), field, tooFew);
}

function checkProcessing(field: Descriptor): void {
  const { EINPSPL: input, EOUTSPL: output, type, packing } = field;
  const isPicture = (picture: string): boolean =>
    type.kind === 'date' ? isDatePicture(picture) : type.kind === 'number' && /^0+$/.test(picture);
  insist(
    !input.picture || (type.kind === 'date' && isPicture(input.picture)),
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
  // A packed number has its digit worked out again on reading, so one that went unchecked would come back changed.
  const needsFlag = check.of !== undefined || (isNumber && packing !== undefined);
  insist(!needsFlag || field.EINPOP & InputFlag.IPSTCV, field, 'its check digit needs IPSTCV');
}

/** Run once every descriptor has been found sound by itself. */
export function checkLinks(directory: Directory, field: Descriptor): void {
  const { packing, references, EINPSPL } = field;
  const sibling = (number: number, link: object): Descriptor => {
    const other = directory.field(field.EFILNUM, number, link);
    const isNear = partOf(field) === 'io' || isInRecord(other, partOf(field));
    insist(isNear, link, `${other.EFLDNAM} is not in the same record`);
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
    insist(isPlain, packing, `days cannot be counted from ${from.EFLDNAM}`);
  }
  if (references) checkKeys(references);
  for (const number of EINPSPL.check?.of ?? []) {
    const { type, EFLDLOW, EFLDNAM } = sibling(number, EINPSPL.check!);
    const isDigits = type.kind === 'number' && !type.repeated && EFLDLOW! >= 0 && number !== field.EFLDNUM;
    insist(isDigits, EINPSPL.check!, `a check digit cannot cover ${EFLDNAM}`);
  }
  const { through } = EINPSPL;
  if (!through) return;
  checkKeys(through);
  const [fetched, given] = [directory.field(through.file, through.fetch, through), sibling(through.gives, through)];
  const suits = partOf(fetched) === 'header' && fits(sortOfType(fetched.type), sortOfType(given.type));
  insist(suits, through, `${fetched.EFLDNAM} cannot be given as ${given.EFLDNAM}`);
}
