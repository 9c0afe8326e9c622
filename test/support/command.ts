/** Runs the built command as a user would. CARREL_COMMAND names another build of it. */
import { spawn, spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

export const commandPath = resolve(process.env.CARREL_COMMAND ?? 'dist/carrel.js');

interface CommandOptions {
  input?: string | Uint8Array;
  cwd?: string;
  env?: Record<string, string>;
}

export function environment(env: Record<string, string> = {}) {
  // Windows ignores the case of a variable's name, so `Path` must not be passed beside `PATH`.
  const inherited = Object.entries(process.env).filter(([name]) => !(name.toUpperCase() in env));
  // No test needs the machine's own certificates, and reading them can treble the time that Node takes to start.
  const own = { CARREL_DATA: '', XDG_CACHE_HOME: resolve('node_modules/.cache'), NODE_EXTRA_CA_CERTS: '' };
  return { ...Object.fromEntries(inherited), ...own, ...env };
}

export function carrel(args: string[], { input = '', cwd, env }: CommandOptions = {}) {
  const options = { input, cwd, env: environment(env), maxBuffer: 1 << 28, timeout: 100_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [commandPath, ...args], options);
  return { status, stdout: stdout.toString(), stderr: stderr.toString(), bytes: stdout };
}

/** Like `carrel`, but anything other than exit 0 is thrown. Gives standard output. */
export function succeed(args: string[], options?: CommandOptions): string {
  const { status, stdout, stderr } = carrel(args, options);
  if (status !== 0) throw new Error(`carrel ${args.join(' ')} exited ${status}:\n${stderr}${stdout.slice(-2000)}`);
  return stdout;
}

/** Starts the command and leaves it running. */
export function startCarrel(args: string[], { cwd, env }: CommandOptions = {}) {
  return spawn(process.execPath, [commandPath, ...args], { cwd, env: environment(env) });
}
