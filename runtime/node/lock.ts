/**
 * One writer at a time. The lock is the operating system's, so it goes when its holder does, however that ends.
 * The file's text only says who the holder is. The file is never removed: two writers could then lock different files.
 */
import { closeSync, constants, ftruncateSync, openSync, readFileSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { hostname } from 'node:os';
import { basename } from 'node:path';
import { CarrelError } from '../errors.js';

interface NativeLocks {
  tryLock(descriptor: number, offset: number, length: number): boolean;
}

/** Windows lets nobody else read locked bytes, so the locked byte lies past the text. */
const lockedByte = 1 << 20;
const attempts = 4;
const pauseMilliseconds = 25;
const mostCommandCharacters = 200;

/** Gives the way to release the lock. `place` names what is locked. */
export async function takeLock(path: string, place: string): Promise<() => void> {
  // Loaded here, so that readers never pay for it. It is a native addon, and stays out of the bundle.
  const native = createRequire(import.meta.url)('fs-native-extensions') as NativeLocks;
  const descriptor = openSync(path, constants.O_RDWR | constants.O_CREAT);
  try {
    // A short wait lets a new holder write its name, and one that is leaving leave.
    for (let attempt = 1; !native.tryLock(descriptor, lockedByte, 1); attempt++) {
      if (attempt === attempts) throw new CarrelError('locked', `${place} is being written by ${holderOf(path)}`);
      await new Promise((resolve) => setTimeout(resolve, pauseMilliseconds));
    }
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
  nameHolder(descriptor, describeThisProcess());
  return () => {
    nameHolder(descriptor, '');
    closeSync(descriptor);
  };
}

function nameHolder(descriptor: number, holder: string): void {
  try {
    ftruncateSync(descriptor);
    writeSync(descriptor, holder, 0);
  } catch {
    // The lock holds without a name, as it must on a full disk.
  }
}

function holderOf(path: string): string {
  return readFileSync(path, 'utf8').replace(/\p{Cc}/gu, ' ') || 'another process';
}

function describeThisProcess(): string {
  const [program, script = program, ...rest] = process.argv;
  // A database address may carry a password, which others who can read the lock must not see.
  const words = [basename(script), ...rest.map((word) => word.replace(/:\/\/.*/s, '://…'))];
  const command = words.join(' ').slice(0, mostCommandCharacters);
  const since = new Date().toISOString().replace(/T(.{8}).*/, ' $1 UTC');
  return `process ${process.pid} on ${hostname()} (${command}), since ${since}`;
}
