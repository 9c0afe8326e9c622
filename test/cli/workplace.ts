/** A folder to run the command in, as a user would have it. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { carrel, succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { jsonLines } from '../support/library.js';

type Content = string | Uint8Array;

export function workplace(files: Record<string, Content> = {}) {
  const cwd = scratchFolder();
  // Temporary files go here too, so that `files` would show any that were left.
  const options = { cwd, env: { TMPDIR: cwd, TEMP: cwd } };
  const words = (line: string | string[]) => (typeof line === 'string' ? line.split(' ') : line);
  const place = {
    options,
    path: (name: string) => join(cwd, name),
    write(name: string, content: Content) {
      mkdirSync(dirname(place.path(name)), { recursive: true });
      writeFileSync(place.path(name), content);
    },
    read: (name: string) => readFileSync(place.path(name), 'utf8'),
    files: () => readdirSync(cwd).sort(),
    run: (line: string | string[], input?: Content) => carrel(words(line), { ...options, input }),
    succeed: (line: string | string[], input?: Content) => succeed(words(line), { ...options, input }),
    /** What a command gives as JSON lines. */
    records: (line: string | string[]) => jsonLines(place.succeed(line)),
  };
  for (const [name, content] of Object.entries(files)) place.write(name, content);
  return place;
}

export const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');
