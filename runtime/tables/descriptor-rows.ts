/**
 * A descriptor as it is in JSON and in `carrel tables`: a row in the columns of the 1968 film network, with its options
 * as the bits of three bytes. This form is released and is stored with the data. All other code uses a Descriptor.
 */
import type { InputProcessing, OutputProcessing } from '../values/constraints.js';
import type { Descriptor } from './descriptors.js';
import { isTextual, isVariableLength } from './field-kinds.js';

/** The bits of EINPOP. */
export const InputFlag = {
  /** Text or a code, not a number, date or flag. */
  IALPHA: 0x80,
  /** May be left out of a new record: `optional`, `default`, `auto`, `repeated`, or a check digit `of` others. */
  IOPTNL: 0x40,
  /** `internal`: never taken from a request. */
  INOINP: 0x20,
  /** `dropped`: checked on input, and then not passed on. */
  INOMOV: 0x10,
  /** `in a, b, c`: must equal one of `allowed`. */
  IEQUAL: 0x08,
  /** `in a..b`: the definition states EFLDLOW and EFLDHI. */
  IRANGE: 0x04,
  /** `typed`: EINPSPL's `upper` or `picture` comes before conversion. */
  IPRECV: 0x02,
  /** `check`: EINPSPL's `check` comes after conversion. */
  IPSTCV: 0x01,
} as const;

/** The bits of EOUTOP. */
export const OutputFlag = {
  /** The last subfield of its group. */
  OLSUBF: 0x80,
  /** `hidden`: left out of answers. */
  ONOMOV: 0x10,
  /** A subfield of a group, the last one included. */
  OSUBFL: 0x08,
  /** Fetched from the detail record, not the header. */
  OREGSL: 0x04,
  /** `shown decoded`: EOUTSPL's `decoded` comes before conversion. */
  OPRECV: 0x02,
  /** `shown upper` or a picture: EOUTSPL's `upper` or `picture` shapes the converted text. */
  OPSTCV: 0x01,
} as const;

/** The bits of EMANOP. */
export const InternalFlag = {
  /** In `io`: not in the file. */
  MNOFIL: 0x40,
  MHDRKY: 0x20,
  MDTLKY: 0x10,
  /** Of variable length, so not in the fixed part: text that is not `fixed`, and every repeated field. */
  MDYNMC: 0x08,
  /** `through`: looked up in another file on input. */
  MCALTB: 0x04,
} as const;

/** The properties of a Descriptor that have a column of their own. */
export const columnNames = {
  fileNumber: 'EFILNUM',
  number: 'EFLDNUM',
  name: 'EFLDNAM',
  length: 'EFLDLNG',
  bits: 'EFLDBIT',
  low: 'EFLDLOW',
  high: 'EFLDHI',
  onInput: 'EINPSPL',
  onOutput: 'EOUTSPL',
  rowPosition: 'EINTSTR',
  startBit: 'EFILSTR',
  outputPosition: 'EOUTSTR',
} as const;

type RowColumns = { readonly [Name in keyof typeof columnNames as (typeof columnNames)[Name]]: Descriptor[Name] };
type HeldInFlags =
  'part' | 'isKey' | 'mayBeLeftOut' | 'isInternal' | 'isDropped' | 'hasRange' | 'isHidden' | 'isLastOfGroup';

export interface DescriptorRow extends RowColumns, Omit<Descriptor, keyof typeof columnNames | HeldInFlags> {
  readonly EINPOP: number;
  readonly EOUTOP: number;
  readonly EMANOP: number;
}

/** The byte in which each bit is set whose condition holds. */
function byteOf<Name extends string>(bits: Readonly<Record<Name, number>>, conditions: Record<Name, unknown>): number {
  return (Object.keys(bits) as Name[]).reduce((byte, name) => (conditions[name] ? byte | bits[name] : byte), 0);
}

export function rowOfDescriptor(descriptor: Descriptor): DescriptorRow {
  const { fileNumber, number, name, length, bits, low, high, onInput, onOutput, ...others } = descriptor;
  const { rowPosition, startBit, outputPosition, part, isKey, isLastOfGroup, ...options } = others;
  const { mayBeLeftOut, isInternal, isDropped, hasRange, isHidden, ...unchanged } = options;
  return {
    EFILNUM: fileNumber,
    EFLDNUM: number,
    EFLDNAM: name,
    EFLDLNG: length,
    EFLDBIT: bits,
    EINPOP: byteOf(InputFlag, {
      IALPHA: isTextual(descriptor.type),
      IOPTNL: mayBeLeftOut,
      INOINP: isInternal,
      INOMOV: isDropped,
      IEQUAL: descriptor.allowed,
      IRANGE: hasRange,
      IPRECV: onInput.upper || onInput.picture,
      IPSTCV: onInput.check,
    }),
    EOUTOP: byteOf(OutputFlag, {
      OLSUBF: isLastOfGroup,
      ONOMOV: isHidden,
      OSUBFL: descriptor.group,
      OREGSL: part === 'detail',
      OPRECV: onOutput.decoded,
      OPSTCV: onOutput.upper || onOutput.picture,
    }),
    EMANOP: byteOf(InternalFlag, {
      MNOFIL: part === 'io',
      MHDRKY: isKey && part === 'header',
      MDTLKY: isKey && part === 'detail',
      MDYNMC: isVariableLength(descriptor),
      MCALTB: onInput.through,
    }),
    EFLDLOW: low,
    EFLDHI: high,
    EINPSPL: onInput,
    EOUTSPL: onOutput,
    EINTSTR: rowPosition,
    EFILSTR: startBit,
    EOUTSTR: outputPosition,
    ...unchanged,
  };
}

/** The flags have the last word: someone who edits the JSON can switch a conversion or a check off by its bit. */
export function descriptorOfRow(row: DescriptorRow): Descriptor {
  const { EFILNUM, EFLDNUM, EFLDNAM, EFLDLNG, EFLDBIT, EINPOP, EOUTOP, EMANOP, ...others } = row;
  const { EFLDLOW, EFLDHI, EINPSPL, EOUTSPL, EINTSTR, EFILSTR, EOUTSTR, ...unchanged } = others;
  const has = (byte: number, bits: number): boolean => (byte & bits) !== 0;
  const onInput: InputProcessing = without(EINPSPL, {
    upper: !has(EINPOP, InputFlag.IPRECV),
    picture: !has(EINPOP, InputFlag.IPRECV),
    check: !has(EINPOP, InputFlag.IPSTCV),
    through: !has(EMANOP, InternalFlag.MCALTB),
  });
  const onOutput: OutputProcessing = without(EOUTSPL, {
    decoded: !has(EOUTOP, OutputFlag.OPRECV),
    upper: !has(EOUTOP, OutputFlag.OPSTCV),
    picture: !has(EOUTOP, OutputFlag.OPSTCV),
  });
  const recordPart = has(EOUTOP, OutputFlag.OREGSL) ? 'detail' : 'header';
  return {
    fileNumber: EFILNUM,
    number: EFLDNUM,
    name: EFLDNAM,
    part: has(EMANOP, InternalFlag.MNOFIL) ? 'io' : recordPart,
    isKey: has(EMANOP, InternalFlag.MHDRKY | InternalFlag.MDTLKY),
    length: EFLDLNG,
    bits: EFLDBIT,
    mayBeLeftOut: has(EINPOP, InputFlag.IOPTNL),
    isInternal: has(EINPOP, InputFlag.INOINP),
    isDropped: has(EINPOP, InputFlag.INOMOV),
    hasRange: has(EINPOP, InputFlag.IRANGE),
    isHidden: has(EOUTOP, OutputFlag.ONOMOV),
    isLastOfGroup: has(EOUTOP, OutputFlag.OLSUBF),
    low: EFLDLOW,
    high: EFLDHI,
    onInput,
    onOutput,
    rowPosition: EINTSTR,
    startBit: EFILSTR,
    outputPosition: EOUTSTR,
    ...without(unchanged, { allowed: !has(EINPOP, InputFlag.IEQUAL) }),
  };
}

/** A copy that lacks the optional properties which are marked as switched off. */
function without<Whole extends object>(whole: Whole, switchedOff: { [Name in keyof Whole]?: boolean }): Whole {
  return Object.fromEntries(Object.entries(whole).filter(([name]) => !switchedOff[name as keyof Whole])) as Whole;
}
