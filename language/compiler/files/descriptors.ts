/** A field's descriptor, as far as the field alone decides it. links.ts and layout.ts do the rest. */
import { limits } from '../../../runtime/limits.js';
import type { Descriptor } from '../../../runtime/tables/descriptors.js';
import { keepsMarcRecord, marcPlaceForms, marcPlaces } from '../../../runtime/tables/marc-places.js';
import type { CheckDigit, ValueType } from '../../../runtime/values/constraints.js';
import { misfit } from '../../../runtime/values/fit.js';
import { temporal } from '../../../runtime/values/temporal.js';
import { at } from '../../diagnostics/problems.js';
import * as ast from '../../generated/ast.js';
import { docOf, fieldsIn, partOf } from '../../names/outline.js';
import { complete, type Compilation, type Mutable, type SizedType } from '../compilation.js';
import { constantOf } from '../constants.js';
import { suitableOptions, type FieldOptions } from './option-rules.js';
import { declaredType, filingOf, overlaid, sizedType } from './types.js';
import { setLimits, setWidth } from './widths.js';

/** Records the field's descriptor, and gives the options that hold for it. */
export function describeField(compilation: Compilation, file: ast.File, node: ast.Field): FieldOptions | undefined {
  const sized = sizedType(compilation, node.type, `${file.name}.${node.name}`);
  if (!sized) return undefined;
  const options = suitableOptions(compilation, node, sized.type, overlaid(compilation, sized.inherited, node.options));
  const part = partOf(node);
  const field = describe(compilation, node, sized, options, part !== 'io');
  field.fileNumber = file.number;
  field.number = node.number ?? 0;
  field.doc = docOf(node);
  field.part = part;
  field.isKey = node.key && part !== 'io';
  if (ast.isGroup(node.$container)) {
    field.group = node.$container.name;
    field.isLastOfGroup = fieldsIn(node.$container).at(-1) === node;
  }
  compilation.descriptors.set(node, field);
  return options;
}

/** A type's options are checked even where no field has that type. */
export function checkTypeDeclaration(compilation: Compilation, node: ast.TypeDeclaration): void {
  const { problems } = compilation;
  const sized = declaredType(compilation, node);
  if (!sized) return;
  const errors = problems.errors;
  const options = suitableOptions(compilation, node, sized.type, sized.inherited);
  const descriptor = describe(compilation, node, sized, options, true);
  const references = options.get('references');
  if (ast.isReferences(references)) problems.resolve(references.file, 'file');
  if (problems.errors > errors) compilation.types.set(node, undefined);
  else compilation.typeDescriptors.set(node, descriptor);
}

function describe(
  compilation: Compilation,
  { name }: ast.Field | ast.TypeDeclaration,
  { type, length }: SizedType,
  options: FieldOptions,
  isStored: boolean,
): Mutable<Descriptor> {
  const { problems } = compilation;
  const all = [...options.values()];
  const repeated = options.has('repeated');
  const isVariable = repeated || (type.kind === 'text' && !options.has('fixed'));
  const field: Mutable<Descriptor> = {
    fileNumber: 0,
    number: 0,
    name,
    length,
    bits: 0,
    part: 'header',
    isKey: false,
    mayBeLeftOut: ['optional', 'default', 'auto', 'repeated'].some((word) => options.has(word)),
    isInternal: options.has('internal'),
    isDropped: options.has('dropped'),
    isHidden: options.has('hidden'),
    isLastOfGroup: false,
    hasRange: false,
    low: null,
    high: null,
    onInput: {},
    onOutput: {},
    rowPosition: null,
    startBit: null,
    outputPosition: null,
    type: repeated ? { ...type, repeated } : type,
    separator: repeated ? '|' : undefined,
    auto: options.has('auto') || undefined,
    filing: type.kind === 'text' ? filingOf(compilation, all.find(ast.isFiling)) : undefined,
  };
  const errors = problems.errors;
  for (const option of all) applyOption(compilation, field, option);
  const typedIsbn = options.get('typed isbn');
  if (typedIsbn) keepAsIsbn13(compilation, field, typedIsbn);
  const separator = field.separator?.trim();
  const terminator = field.terminator;
  if (terminator && (/[\s\\]/.test(terminator) || [...terminator].some((mark) => separator?.includes(mark)))) {
    const reason = "A terminator can have no space or backslash, and nothing that is in the 'separator'.";
    problems.report('invalid-option', options.get('terminator')!, reason);
  }
  setLimits(compilation, field, all.find(ast.isAllowed));
  if (isStored && !isVariable && problems.errors === errors) setWidth(compilation, field, options);

  const fallback = all.find(ast.isDefault)?.value;
  if (ast.isToday(fallback)) {
    if (type.kind === 'date') field.defaultsToToday = true;
    else problems.report('wrong-option', fallback, 'default today', 'dates');
  } else if (fallback && problems.errors === errors) {
    field.default = constantOf(compilation, fallback, type, name);
    const reason = field.default === '' ? "empty text is no value, so use 'optional'" : misfit(field, field.default);
    if (reason) problems.report('does-not-fit', fallback, name, reason);
  }
  return field;
}

function applyOption(compilation: Compilation, field: Mutable<Descriptor>, option: ast.Option): void {
  const { problems } = compilation;
  if (ast.isConversion(option)) {
    if (option.how === 'isbn') return;
    const { word, how, picture } = option;
    if (picture !== undefined) checkPicture(compilation, field.type, picture, at(option, 'picture'));
    const processing = how ? { [how]: true } : { picture };
    if (word === 'typed') field.onInput = { ...field.onInput, ...processing };
    else field.onOutput = { ...field.onOutput, ...processing };
  } else if (ast.isCheck(option)) {
    field.onInput = { ...field.onInput, check: checkDigitOf(compilation, field, option) };
    if (option.fields.length > 0) field.mayBeLeftOut = true;
  } else if (ast.isRepeated(option)) {
    if (option.most !== undefined)
      problems.within(option.most, 1, limits.repeatedValues, at(option, 'most'), 'The most values');
    field.maxValues = option.most;
  } else if (ast.isTextOption(option)) {
    field[option.word] = option.text;
    if (option.text === '') problems.report('invalid-option', option, `'${option.word}' needs some text.`);
    else if (option.word === 'marc') applyMarc(compilation, field, option);
  } else if (ast.isTag(option) || ast.isCard(option)) {
    const { first, last = first } = option;
    if (last < first) problems.report('backward-range', option);
    else problems.within(first < 1 ? first : last, 1, 99_999, option, ast.isTag(option) ? 'A tag' : 'A column');
    if (ast.isTag(option)) field.tag = { first, last };
    else if (problems.within(option.card, 1, 999, option, 'A card')) field.card = { card: option.card, first, last };
  }
}

function applyMarc({ problems }: Compilation, field: Mutable<Descriptor>, option: ast.TextOption): void {
  if (keepsMarcRecord(field)) field.isInternal = true;
  else if (!/^[0-9A-Za-z]{3}/.test(option.text)) {
    problems.report('invalid-option', option, 'A MARC place starts with a tag of three characters, as in "245a".');
  } else if (!marcPlaces(option.text)) problems.report('unusable-marc-place', option, marcPlaceForms);
}

/** `typed isbn` includes `check isbn`, so it is applied once any other check is known. */
function keepAsIsbn13({ problems }: Compilation, field: Mutable<Descriptor>, option: ast.Option): void {
  const { scheme = 'isbn' } = field.onInput.check ?? {};
  if (scheme !== 'isbn') problems.report('conflicting-options', option, `check ${scheme}`, 'typed isbn');
  else if (field.length > 0 && field.length < 13)
    problems.report('invalid-option', option, "'typed isbn' keeps 13 digits, so it needs text(13) or more.");
  else field.onInput = { ...field.onInput, check: { scheme, asIsbn13: true } };
}

const pictureAdvice: Partial<Record<ValueType['kind'], string>> = {
  date: 'Use YYYY, YY, Y, MM, M, DD, D and punctuation.',
  time: 'Use HH, H, hh, h, mm, am, AM and punctuation, as in "h:mm am".',
  datetime: 'Use YYYY, YY, Y, MM, M, DD, D, HH, H, hh, h, mm, am, AM and punctuation, as in "D/M/YY HH:mm".',
};

export function checkPicture(
  { problems }: Compilation,
  { kind }: ValueType,
  picture: string,
  place: ReturnType<typeof at>,
): void {
  if (temporal[kind]?.isPicture(picture) ?? /^0{1,40}$/.test(picture)) return;
  problems.report('invalid-picture', place, picture, pictureAdvice[kind] ?? 'For a number, use zeros, such as "000".');
}

function checkDigitOf(compilation: Compilation, field: Descriptor, option: ast.Check): CheckDigit | undefined {
  const { problems } = compilation;
  const { scheme, modulus, fields } = option;
  const isNumber = field.type.kind === 'number';
  if (scheme.startsWith('is') && (isNumber || fields.length > 0)) {
    return problems.report('wrong-option', option, `check ${scheme}`, 'text, which can start with 0 and end in X');
  }
  if (fields.length > 0 && !(isNumber && field.length === 1)) {
    return problems.report('wrong-option', option, 'check … of', 'a field of type number(1)');
  }
  // links.ts reports those that are not there.
  const of = fields.length > 0 ? fields.map(({ ref }) => ref?.number ?? 0) : undefined;
  if (modulus === undefined) return { scheme, of };
  problems.within(modulus, 2, isNumber ? 10 : 11, at(option, 'modulus'), 'The modulus');
  const weights = option.weights.map((node) => {
    const weight = constantOf(compilation, node, { kind: 'number' }, 'weights') as number | undefined;
    return weight !== undefined && problems.within(weight, -999, 999, node, 'A weight') ? weight : undefined;
  });
  return { scheme, weights: complete(weights), modulus, of };
}
