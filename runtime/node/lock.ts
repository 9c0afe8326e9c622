/**
 * One writer at a time. The lock is the operating system's, so it goes when its holder does, however that ends.
 * The file's text only says who the holder is. Carrel never removes the file, since two writers could then lock
 * different files. A person may, so the holder can ask whether its file is still the one at the path.
 */
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { hostname } from 'node:os';
import { basename, dirname } from 'node:path';
import { CarrelError } from '../errors.js';
import type { Lock } from '../storage/disk.js';

interface AddOn {
  tryLock(descriptor: number, offset?: number, length?: number): boolean;
}

/** Windows lets nobody else read locked bytes, so there the locked byte lies past the text. macOS locks only whole files. */
const lockedRange = process.platform === 'win32' ? [1 << 20, 1] : [];
const attempts = 4;
const pauseMilliseconds = 25;
const mostCommandCharacters = 200;

/** `place` names what is locked. */
export async function holdLock(path: string, place: string): Promise<Lock> {
  // A short wait lets a new holder write its name, and one that is leaving leave. It varies, to part two contenders.
  for (let attempt = 1; ; attempt++) {
    const lock = await tryLock(path);
    if (lock) return lock;
    if (attempt === attempts) throw new CarrelError('locked', `${place} is being written by ${holderOf(path)}`);
    await new Promise((resolve) => setTimeout(resolve, pauseMilliseconds * (1 + Math.random())));
  }
}

/** Writers with and without the add-on may meet at one folder. So each takes its own kind of lock, and then looks for the other. */
async function tryLock(path: string): Promise<Lock | undefined> {
  const descriptor = fs.openSync(path, fs.constants.O_RDWR | fs.constants.O_CREAT);
  let socket: Lock | undefined;
  let isTaken = false;
  const close = (): void => {
    socket?.release();
    fs.closeSync(descriptor);
  };
  try {
    const isLockedNatively = tryNativeLock(descriptor);
    if (isLockedNatively === 'unavailable') {
      socket = await (await import('./socket-lock.js')).takeSocketLock(path);
      isTaken = socket !== undefined && !isListedAsLocked(descriptor);
    } else {
      isTaken = isLockedNatively && !(await hasSocketHolder(path));
    }
  } finally {
    if (!isTaken) close();
  }
  if (!isTaken) return undefined;
  nameHolder(descriptor, describeThisProcess());
  return {
    isHeld: () => isFileAt(path, descriptor) && (socket?.isHeld() ?? true),
    release() {
      nameHolder(descriptor, '');
      close();
    },
  };
}

function tryNativeLock(descriptor: number): boolean | 'unavailable' {
  let addOn: AddOn;
  try {
    // Loaded here, so that readers never pay for it. It stays out of the bundle, and has no build for some systems.
    addOn = createRequire(import.meta.url)('fs-native-extensions') as AddOn;
  } catch {
    return 'unavailable';
  }
  try {
    return addOn.tryLock(descriptor, ...lockedRange);
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    // The add-on knows only EAGAIN as "held by another". Windows says EBUSY, and POSIX allows EACCES.
    if (code === 'EBUSY' || code === 'EACCES') return false;
    if (['ENOTSUP', 'ENOSYS', 'ENOLCK', 'EINVAL'].includes(code)) return 'unavailable';
    throw error;
  }
}

async function hasSocketHolder(path: string): Promise<boolean> {
  const maySeeSockets = fs.readdirSync(dirname(path)).some((name) => name.startsWith(`${basename(path)}-`));
  return maySeeSockets && (await import('./socket-lock.js')).isSocketLockHeld(path);
}

/** Linux lists the native locks. It numbers some devices otherwise there, so the holder's name stands in for the device. */
function isListedAsLocked(descriptor: number): boolean {
  const { ino, size } = fs.fstatSync(descriptor, { bigint: true });
  if (size === 0n || !fs.existsSync('/proc/locks')) return false;
  return new RegExp(`WRITE .*:${ino} `).test(fs.readFileSync('/proc/locks', 'utf8'));
}

/** Both are asked now, since some file systems number a file anew when it grows. */
function isFileAt(path: string, descriptor: number): boolean {
  const named = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  return named?.ino === fs.fstatSync(descriptor, { bigint: true }).ino;
}

function nameHolder(descriptor: number, holder: string): void {
  try {
    fs.ftruncateSync(descriptor);
    fs.writeSync(descriptor, holder, 0);
  } catch {
    // The lock holds without a name, as it must on a full disk.
  }
}

function holderOf(path: string): string {
  return fs.readFileSync(path, 'utf8').replace(/\p{Cc}/gu, ' ') || 'another process';
}

function describeThisProcess(): string {
  const [program, script = program, ...rest] = process.argv;
  // A database address may carry a password, which others who can read the lock must not see.
  const words = [basename(script), ...rest.map((word) => word.replace(/:\/\/.*/s, '://…'))];
  const command = words.join(' ').slice(0, mostCommandCharacters);
  const since = new Date().toISOString().replace(/T(.{8}).*/, ' $1 UTC');
  return `process ${process.pid} on ${hostname()} (${command}), since ${since}`;
}
