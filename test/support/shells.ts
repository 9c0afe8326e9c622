/** The machine's real shells, and a way to paste commands into them. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Shell } from '../../runtime/node/shell-words.js';
import { environment } from './command.js';
import { findProgram, isWindows } from './programs.js';

export interface RealShell {
  readonly name: string;
  readonly kind: Shell;
  readonly path: string;
}

const candidates: [name: string, kind: Shell][] = isWindows
  ? [
      ['cmd', 'cmd'],
      ['powershell', 'powershell'],
      ['pwsh', 'powershell'],
    ]
  : [
      ['sh', 'sh'],
      ['zsh', 'sh'],
      ['pwsh', 'powershell'],
    ];

/** There is always sh or cmd. The others are used where they are installed. */
export const shells: RealShell[] = candidates.flatMap(([name, kind]) => {
  const path = findProgram(name);
  return path ? [{ name, kind, path }] : [];
});

/** Puts a command in `folder` that runs a script, with a launcher for each shell as npm makes them. */
export function installCommand(folder: string, name: string, script: string): void {
  const node = process.execPath;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), `#!/bin/sh\nexec "${node}" "${script}" "$@"\n`, { mode: 0o755 });
  if (!isWindows) return;
  writeFileSync(join(folder, `${name}.cmd`), `@"${node}" "${script}" %*\r\n`);
  writeFileSync(join(folder, `${name}.ps1`), `& "${node}" "${script}" $args\nexit $LASTEXITCODE\n`);
}

function argumentsFor({ kind }: RealShell, line: string): string[] {
  if (kind === 'sh') return ['-c', line];
  if (kind === 'cmd') return ['/d', '/s', '/c', `"${line}"`];
  const script = `${line}\nexit $LASTEXITCODE`;
  const encoded = Buffer.from(script, 'utf16le').toString('base64');
  return ['-NoProfile', '-NonInteractive', '-ExecutionPolicy', 'Bypass', '-EncodedCommand', encoded];
}

/** Runs a line in `cwd`, with the commands of the folder `commands` on the path. */
export function paste(shell: RealShell, line: string, cwd: string, commands: string) {
  const env = environment({ PATH: `${commands}${delimiter}${process.env.PATH}`, POWERSHELL_TELEMETRY_OPTOUT: '1' });
  const options = { cwd, env, input: '', encoding: 'utf8', windowsVerbatimArguments: shell.kind === 'cmd' } as const;
  const { status, stdout, stderr } = spawnSync(shell.path, argumentsFor(shell, line), options);
  return { status, stdout, stderr };
}

/** The arguments that a program receives from each of these lines, which all begin with `carrel`. */
export function argumentsReceived(shell: RealShell, lines: string[], folder: string): string[][] {
  const script = join(folder, 'show-arguments.cjs');
  // Only ASCII passes through every shell's pipes unchanged.
  writeFileSync(script, 'console.log(encodeURIComponent(JSON.stringify(process.argv.slice(2))));');
  installCommand(folder, 'carrel', script);
  // PowerShell is slow to start, and cmd takes one line at a time.
  const pastes = shell.kind === 'cmd' ? lines : [lines.join('\n')];
  return pastes
    .flatMap((text) => paste(shell, text, folder, folder).stdout.match(/\S+/g) ?? [])
    .map((shown) => JSON.parse(decodeURIComponent(shown)));
}

/** Names that a library might give a file or a sheet, and that some shell would misread. */
export const awkwardWords = [
  'my books.csv',
  "O'Brien’s list.csv",
  'Périodiques (2027).xlsx',
  'a,b;c.csv',
  '@home',
  '#1 {new} [old].csv',
  'Art & Design.csv',
  '100% wool',
  '%OS%.csv',
  'under $5 `each`!.csv',
  '“new” books',
  'C:\\Users\\Front Desk\\books.csv',
  '\\\\server\\share\\books.csv',
  '~',
  '*',
  '|',
];
