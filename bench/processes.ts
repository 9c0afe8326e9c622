/** Times whole processes. GNU time gives their peak memory. */
import { spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { median } from './figures.js';

export interface Timing {
  readonly seconds: number;
  readonly megabytes: number;
  /** Empty where it went to a file. */
  readonly output: string;
}

export interface Streams {
  /** Paths. */
  readonly input?: string;
  readonly output?: string;
  readonly env?: Readonly<Record<string, string>>;
}

export const commandPath = resolve(process.env.CARREL_COMMAND ?? 'dist/carrel.js');
export const deskText = readFileSync('examples/desk/desk.carrel', 'utf8');

/** Makes an empty folder under bench/work, and gives a function that names files in it. */
export function workFolder(name: string): (file?: string) => string {
  const path = (file = ''): string => resolve('bench/work', name, file);
  rmSync(path(), { recursive: true, force: true });
  mkdirSync(path(), { recursive: true });
  return path;
}

export function timed(command: readonly string[], { input, output, env }: Streams = {}): Timing {
  const files = [input && openSync(input, 'r'), output && openSync(output, 'w')];
  const started = performance.now();
  const run = spawnSync('/usr/bin/time', ['--format', '%M', ...command], {
    stdio: [files[0] || 'ignore', files[1] || 'pipe', 'pipe'],
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - started) / 1000;
  for (const file of files) if (file) closeSync(file);
  if (run.error) throw new Error('The benchmarks need GNU time at /usr/bin/time', { cause: run.error });
  if (run.status !== 0) throw new Error(`${command.join(' ')} failed:\n${run.stderr}`);
  const kibibytes = Number(run.stderr.trim().split('\n').at(-1));
  return { seconds, megabytes: Math.ceil((kibibytes * 1024) / 1e6), output: run.stdout ?? '' };
}

export function carrel(args: readonly string[], streams?: Streams): Timing {
  return timed([process.execPath, commandPath, ...args], streams);
}

interface Contest {
  /** The median of our time over theirs, round by round. */
  readonly ratio: number;
  readonly seconds: number;
  /** The median times and the peak memory of both. */
  readonly detail: string;
}

/** Runs the two in turn, so that a slow spell of the machine falls on both. */
export function contest(rounds: number, ours: () => Timing, theirs: () => Timing): Contest {
  const pairs = Array.from({ length: rounds }, () => [ours(), theirs()]);
  const secondsOf = (side: number): number => median(pairs.map((pair) => pair[side].seconds));
  const [we, they] = [0, 1].map(
    (side) => `${secondsOf(side).toPrecision(3)} s, ${Math.max(...pairs.map((pair) => pair[side].megabytes))} MB`,
  );
  return {
    ratio: median(pairs.map(([one, other]) => one.seconds / other.seconds)),
    seconds: secondsOf(0),
    detail: ` (${we} against ${they})`,
  };
}
