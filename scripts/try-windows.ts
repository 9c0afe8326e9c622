/**
 * Runs the built command's main jobs, which test/windows/jobs.ts lists, with Node for Windows. On any other system
 * that takes Wine, and a node.exe: the one that CARREL_WINDOWS_NODE names, or else conda-forge's, fetched once.
 */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const cache = resolve('node_modules/.cache/try-windows');
const jobs = join(cache, 'jobs.mjs');
const nodeArguments = ['--test-reporter=spec', ...process.argv.slice(2), jobs];
const timeLimitMs = 15 * 60_000;

function stop(message: string): never {
  console.error(message);
  process.exit(1);
}

function windowsNode(): string {
  const named = process.env.CARREL_WINDOWS_NODE;
  if (named)
    return existsSync(named) ? resolve(named) : stop(`CARREL_WINDOWS_NODE names ${named}, which is not there.`);
  const folder = join(cache, 'node');
  const path = join(folder, 'node.exe');
  if (existsSync(path)) return path;
  console.log(`Fetching Node 20 for Windows into ${folder}`);
  const create = ['create', '--yes', '--quiet', '--prefix', folder, '--platform', 'win-64'];
  spawnSync('micromamba', [...create, '--channel', 'conda-forge', 'nodejs=20'], { stdio: 'inherit' });
  return existsSync(path)
    ? path
    : stop('That takes micromamba. Install it, or name a node.exe in CARREL_WINDOWS_NODE.');
}

/** Gives the exit status. Wine gets a new Windows folder for each run, so the user's own is never touched. */
async function runUnderWine(): Promise<number | null> {
  if (spawnSync('wine', ['--version']).error) stop('Wine is not installed. On Debian, install wine and wine64.');
  const node = windowsNode();
  const folder = mkdtempSync(join(tmpdir(), 'carrel-wine-'));
  const env = {
    ...process.env,
    WINEPREFIX: join(folder, 'windows'),
    WINEDEBUG: '-all',
    // Otherwise Wine offers to download .NET and a browser, and adds itself to the desktop's menus.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    // Wine calls itself an older Windows than Node accepts, and keeps file names in the locale's encoding.
    NODE_SKIP_PLATFORM_CHECK: '1',
    LC_ALL: 'C.UTF-8',
  };
  // Node for Windows cannot use this system's pipes or terminal, so it writes to a file, which is shown as it grows.
  const logPath = join(folder, 'log');
  const log = openSync(logPath, 'a');
  let shownBytes = 0;
  const showLog = (): void => {
    const bytes = readFileSync(logPath);
    process.stdout.write(bytes.subarray(shownBytes));
    shownBytes = bytes.length;
  };
  const showing = setInterval(showLog, 500);
  try {
    const wine = spawn('wine', [node, ...nodeArguments], { env, stdio: ['ignore', log, log], timeout: timeLimitMs });
    process.once('SIGINT', () => wine.kill());
    const [status] = (await once(wine, 'exit')) as [number | null];
    return status;
  } finally {
    clearInterval(showing);
    showLog();
    closeSync(log);
    // This ends only what runs in our own WINEPREFIX.
    for (const flag of ['--kill', '--wait']) spawnSync('wineserver', [flag], { env });
    rmSync(folder, { recursive: true, force: true });
  }
}

await build({ entryPoints: ['test/windows/jobs.ts'], outfile: jobs, bundle: true, format: 'esm', platform: 'node' });
const status =
  process.platform === 'win32'
    ? spawnSync(process.execPath, nodeArguments, { stdio: 'inherit', timeout: timeLimitMs }).status
    : await runUnderWine();
process.exitCode = status ?? 1;
