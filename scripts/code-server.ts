/** A real VS Code, as code-server, for trying the extension in. It is installed once, outside the project. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';

const version = '4.100.3';

interface CodeServer {
  readonly url: string;
  stop(): Promise<void>;
}

/** Gives the path of its entry script. */
function installed(): string {
  const folder = process.env.CARREL_CODE_SERVER ?? join(tmpdir(), `carrel-code-server-${version}`);
  const root = join(folder, 'node_modules', 'code-server');
  const done = join(folder, 'installed');
  if (!existsSync(done)) {
    console.log(
      `Installing code-server ${version} in ${folder}. It needs Node 20 and a C compiler, and takes a minute.`,
    );
    // What `npm run` set for this project must not reach that one.
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
    );
    const npm = (cwd: string, ...words: string[]): unknown =>
      execFileSync('npm', words, { cwd, env, stdio: 'inherit' });
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    npm(folder, 'install', '--ignore-scripts', `code-server@${version}`);
    npm(root, 'run', 'postinstall', '--unsafe-perm', '--ignore-scripts');
    npm(folder, 'rebuild', 'argon2', '--build-from-source');
    writeFileSync(done, '');
  }
  return join(root, 'out', 'node', 'entry.js');
}

/** Starts it on a free port of this machine, with the extension installed and all of its own files under `home`. */
export async function startCodeServer(home: string, vsix: string, settings: object): Promise<CodeServer> {
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: '{}' };
  const command = [installed(), '--user-data-dir', join(home, 'data'), '--extensions-dir', join(home, 'extensions')];
  mkdirSync(join(home, 'data', 'User'), { recursive: true });
  writeFileSync(join(home, 'data', 'User', 'settings.json'), JSON.stringify(settings));
  execFileSync(process.execPath, [...command, '--install-extension', vsix], { env, stdio: 'pipe' });

  const quiet = ['telemetry', 'update-check', 'workspace-trust', 'getting-started-override', 'proxy'];
  const flags = ['--bind-addr', '127.0.0.1:0', '--auth', 'none', ...quiet.map((what) => `--disable-${what}`)];
  const child = spawn(process.execPath, [...command, ...flags], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  // It complains at length about optional parts that were not built, which matters only if it fails to start.
  const complaints = text(child.stderr);
  const ended = once(child, 'exit');
  for await (const line of createInterface(child.stdout)) {
    const url = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
    if (!url) continue;
    child.stdout.resume();
    return { url, stop: async () => void (child.kill() && (await ended)) };
  }
  throw new Error(`code-server ended without listening:\n${await complaints}`);
}
