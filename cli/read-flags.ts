/** The flags that override what a reader finds out for itself, shared by every command that reads users' files. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { formatNames } from '../runtime/exchange/format-names.js';
import { dateOrders, decimalMarks, type ReadOptions } from '../runtime/exchange/options.js';
import { isoDate, localToday } from '../runtime/values/dates.js';
import { wholeNumber } from './flags.js';
import { withoutSingleQuotes } from './shell-slips.js';

export interface ReadFlags extends Pick<
  ReadOptions,
  'encoding' | 'separator' | 'quotes' | 'heading' | 'sheet' | 'dateOrder' | 'yearsFrom' | 'decimal'
> {
  readonly inputFormat?: ReadOptions['format'];
  /** From the command's own `--today`, if it has one. */
  readonly today?: string;
}

const namedSeparators = new Map(
  Object.entries({ tab: '\t', '\\t': '\t', comma: ',', semicolon: ';', pipe: '|', space: ' ' }),
);

function separator(argument: string): string {
  const text = withoutSingleQuotes(argument);
  const mark = namedSeparators.get(text) ?? text;
  if (mark.length === 1 && mark !== '"') return mark;
  throw new InvalidArgumentError('Give one character, or tab, comma, semicolon, pipe or space.');
}

function readFlags(): Option[] {
  return [
    new Option('--input-format <format>', "the input's format").choices(formatNames),
    new Option('--encoding <name>', 'such as utf-8, windows-1250, cp850 or marc-8'),
    new Option('--separator <character>', 'what parts the cells, such as ";" or tab').argParser(separator),
    new Option('--quotes', 'double quotes round a cell are no part of it'),
    new Option('--no-quotes', 'double quotes are ordinary text'),
    new Option('--heading <line>', 'the line or row of the headings; 0 for none').argParser(wholeNumber(0, 1_000_000)),
    new Option('--sheet <name>', "a workbook's sheet, by name or position"),
    new Option('--date-order <order>', 'how to read 01/02/2024').choices(dateOrders),
    new Option('--years-from <year>', 'the earliest year that two digits can mean').argParser(wholeNumber(1, 9900)),
    new Option('--decimal <mark>', 'how to read 1,234 and 1.234; put a comma in double quotes').choices(decimalMarks),
  ];
}

export function addReadFlags(command: Command): Command {
  for (const option of readFlags()) command.addOption(option.helpGroup('Reading (found from the input unless given):'));
  return command;
}

export function readOptionsFrom(flags: ReadFlags): ReadOptions {
  const { inputFormat: format, encoding, separator, quotes, heading, sheet, dateOrder, yearsFrom, decimal } = flags;
  const today = flags.today ?? isoDate(localToday());
  return { format, encoding, separator, quotes, heading, sheet, dateOrder, yearsFrom, decimal, today };
}

/** The reading flags that were given, as arguments for another command. */
export function readArguments(flags: ReadFlags): string[] {
  return readFlags().flatMap((option) => {
    const value = flags[option.attributeName() as keyof ReadFlags];
    if (typeof value === 'boolean') return value === !option.negate ? [String(option.long)] : [];
    return value === undefined ? [] : [String(option.long), value === '\t' ? 'tab' : String(value)];
  });
}
