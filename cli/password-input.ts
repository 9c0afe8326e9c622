/** A new password: typed twice at a terminal, which does not show it, or else the first line of standard input. */
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { CarrelError } from '../runtime/errors.js';
import { inputLines } from '../runtime/library/lines.js';

async function pipedPassword(): Promise<string> {
  for await (const [line] of inputLines(process.stdin)) {
    if (typeof line !== 'string') throw new CarrelError('input', `The password on standard input: ${line.fault}`);
    // In cmd, `echo words | carrel …` sends the space before the bar too.
    return line.trim();
  }
  throw new CarrelError(
    'input',
    'A password is needed, and standard input is empty. Run this at a terminal, or pipe one in',
  );
}

async function typedPassword(name: string, check: (password: string) => void): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  async function ask(question: string): Promise<string> {
    process.stderr.write(question);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new CarrelError('input', 'No password was given, so nothing was changed');
    return line.value;
  }
  try {
    const password = await ask(`New password for ${name}: `);
    check(password);
    if ((await ask('The same again: ')) === password) return password;
    throw new CarrelError('input', 'The two passwords differ, so nothing was changed');
  } finally {
    terminal.close();
  }
}

/** `check` throws for a password that will not do. */
export async function readNewPassword(name: string, check: (password: string) => void): Promise<string> {
  if (process.stdin.isTTY) return typedPassword(name, check);
  const password = await pipedPassword();
  check(password);
  return password;
}
