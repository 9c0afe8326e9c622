/** The commands that the manual and the help give, and what keeps one from working in sh, cmd and PowerShell alike. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { succeed } from '../support/command.js';
import { fencesOf } from './fences.js';

export const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.md'))
    .map((path) => `docs/${path.replaceAll('\\', '/')}`),
  ...readdirSync('examples')
    .map((name) => `examples/${name}/README.md`)
    .filter((page) => existsSync(page)),
];

const startsCommand = /^(carrel|npm|npx) [-a-z]/;

/** A block that is for one shell says so, as `bash`, `bat` or `powershell`, and is passed over. */
export function commandsOnPage(page: string): string[] {
  const inBlocks = fencesOf(page).flatMap(({ language, text }) => {
    const lines = text.split('\n').filter((line) => line !== '');
    if (language === 'sh') return lines;
    if (language === 'console') return lines.flatMap((line) => (line.startsWith('$ ') ? [line.slice(2)] : []));
    return language === '' ? lines.filter((line) => startsCommand.test(line)) : [];
  });
  const prose = readFileSync(page, 'utf8').replace(/^```[^]*?^```$/gm, '');
  const inProse = [...prose.matchAll(/`([^`\n]+)`/g)].map(([, code]) => code);
  return [...inBlocks, ...inProse.filter((code) => startsCommand.test(code) || /^--[a-z-]+ /.test(code))];
}

/** The examples in the help of a command, and of all those under it. */
export function commandsInHelp(command: string[] = []): string[] {
  const help = succeed([...command, '--help']);
  const examples = /^Examples?:\n((?: {2}.*\n)+)/m.exec(help)?.[1].trim().split(/\n +/) ?? [];
  const subcommands = help.match(/(?<=^ {2})(?!carrel|help)[a-z]+(?= [[<]| {2})/gm) ?? [];
  const hasSubcommands = /^Usage: .*\[command\]/.test(help);
  return [...examples, ...(hasSubcommands ? subcommands.flatMap((name) => commandsInHelp([...command, name])) : [])];
}

const anywhere: [RegExp, string][] = [
  [/\$/, 'sh and PowerShell expand $, and cmd does not'],
  [/%\w+%/, 'cmd alone expands %NAME%'],
  [/`/, 'a backtick means something else in each shell'],
  [/\\"|""/, 'no way of nesting double quotes works in every shell'],
  [/\\$/, 'only sh continues a line with a backslash'],
  [/^(export |\w+=)/, 'each shell sets a variable in its own way'],
  [/\| *(less|head|tail|grep|jq)\b|\/dev\//, 'Windows has no such program or device'],
];

const outsideQuotes: [RegExp, string][] = [
  [/'/, 'cmd does not know single quotes'],
  [/(^| )#/, 'cmd and zsh take a comment as arguments'],
  [/[&;]|\|\|/, 'each shell joins commands in its own way'],
  [/</, 'PowerShell has no <'],
  [/(?<!>)>(?!>)/, 'Windows PowerShell re-encodes what goes through >, so use -o'],
  [/[,(){}]| @/, 'PowerShell reads this as its own syntax, unless it is in double quotes'],
  [/\\/, 'sh drops a backslash'],
  [/ ~/, 'cmd does not expand ~'],
];

export function portabilityFaults(command: string): string[] {
  const unquoted = command.replace(/"[^"]*"/g, 'QUOTED');
  return [
    ...anywhere.filter(([pattern]) => pattern.test(command)),
    ...outsideQuotes.filter(([pattern]) => pattern.test(unquoted)),
  ].map(([, fault]) => fault);
}

/** Each portable use of `carrel` that is more than plain words, with the arguments that its writer meant. */
export function commandsToPaste(commands: string[]): { line: string; meant: string[] }[] {
  const lines = commands
    .filter((command) => portabilityFaults(command).length === 0)
    .map((command) => (command.startsWith('--') ? `carrel ${command}` : command))
    .filter((line) => line.startsWith('carrel ') && /[^\w ./-]/.test(line))
    .filter((line) => !/[|>*[]/.test(line.replace(/"[^"]*"/g, '')));
  return [...new Set(lines)].map((line) => ({
    line,
    meant: line
      .match(/("[^"]*"|\S)+/g)!
      .map((word) => word.replaceAll('"', ''))
      .slice(1),
  }));
}
