/** The arguments and flags that several commands share. Nothing heavy is imported here: it is loaded for `--help`. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { limits } from '../runtime/limits.js';
import { parseIsoDate } from '../runtime/values/dates.js';
import { isoDatetime, parseIsoDatetime } from '../runtime/values/times.js';

export interface StoreFlags {
  readonly data?: string;
  readonly today?: string;
  readonly now?: string;
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export const libraryNumber = wholeNumber(0, limits.libraryNumber);

function date(text: string): string {
  if (parseIsoDate(text) === undefined) throw new InvalidArgumentError('Give a date as YYYY-MM-DD.');
  return text;
}

function datetime(text: string): string {
  const minute = parseIsoDatetime(text);
  if (minute === undefined) throw new InvalidArgumentError('Give a date and time as YYYY-MM-DDTHH:mm.');
  return isoDatetime(minute);
}

function notEmpty(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give a folder or a postgres:// URL.');
  return text;
}

/** Adds a command whose first argument is DEF. */
export function commandOnDefinition(program: Command, name: string): Command {
  return program.command(name).argument('<def>', 'a .carrel file, or the tables compiled from one');
}

/** `--now` also sets `today`, so an action that needs only the date reads only that. */
export function clockFlags(command: Command): Command {
  return command
    .addOption(new Option('--today <date>', "today's date, as YYYY-MM-DD").argParser(date))
    .addOption(
      new Option('--now <datetime>', 'the date and time, as YYYY-MM-DDTHH:mm').argParser(datetime).conflicts('today'),
    )
    .hook('preAction', () => {
      const { now } = command.opts<StoreFlags>();
      if (now !== undefined) command.setOptionValue('today', now.slice(0, 10));
    });
}

export function dataFlag(description: string): Option {
  return new Option('--data <place>', description).argParser(notEmpty);
}

export function storeFlags(command: Command): Command {
  const data = dataFlag('a folder or postgres:// URL (default: $CARREL_DATA, or SYSTEM.data beside the definition)');
  return clockFlags(command.addOption(data));
}

export function outputFlag(): Option {
  return new Option('-o, --output <file>', 'write to this file, whole or not at all (default: standard output)');
}

/** Given in megabytes, and passed on in bytes. */
export function memoryFlag(): Option {
  return new Option('--memory <MB>', 'how much to sort in memory before using temporary files (default: 16)').argParser(
    (text) => wholeNumber(1, 1024)(text) * 2 ** 20,
  );
}

export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
