/**
 * A lock for systems on which the native add-on does not load, such as Alpine. Its holder listens on a socket, which
 * stops answering when the holder ends, however that happens.
 *
 * The socket is a file beside the lock, so that containers which share the folder all see it. Each contender makes one
 * with a name of its own, and only then looks for others that answer. So of two contenders, at least one sees the other.
 */
import { hash, randomBytes } from 'node:crypto';
import { closeSync, existsSync, openSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { basename, dirname, join } from 'node:path';
import type { Lock } from '../storage/disk.js';

/** The least that any system allows for the path of a socket. Node would cut a longer one short without a word. */
const mostAddressBytes = 103;

/** Undefined if another process holds the lock at `path` by a socket, or is asking for it too. */
export async function takeSocketLock(path: string): Promise<Lock | undefined> {
  if (process.platform === 'win32') return takeName(`\\\\.\\pipe\\${machineWideName(path)}`);
  const folder = new SocketFolder(dirname(path));
  const name = `${basename(path)}-${randomBytes(4).toString('hex')}`;
  let server: Server;
  try {
    server = await listening(folder.addressOf(name));
  } catch (error) {
    folder.close();
    // FAT, as on a backup drive, cannot hold a socket. Linux also has sockets with names outside any file system.
    if (process.platform === 'linux') return takeName(`\0${machineWideName(path)}`);
    throw error;
  }
  const lock: Lock = {
    isHeld: () => existsSync(join(folder.path, name)),
    release() {
      // Closing removes the socket's file, by its address.
      server.close();
      folder.close();
    },
  };
  let isAlone = false;
  try {
    isAlone = !(await isSocketLockHeld(path, name)) && lock.isHeld();
    return isAlone ? lock : undefined;
  } finally {
    if (!isAlone) lock.release();
  }
}

/** Whether any socket of the lock at `path` answers, apart from `ownName`. Those that were left behind are removed. */
export async function isSocketLockHeld(path: string, ownName?: string): Promise<boolean> {
  const folder = new SocketFolder(dirname(path));
  try {
    for (const name of readdirSync(folder.path)) {
      if (name === ownName || name.replace(/-[0-9a-f]{8}$/, '/') !== `${basename(path)}/`) continue;
      if (await answers(folder.addressOf(name))) return true;
      rmSync(join(folder.path, name), { force: true });
    }
    return false;
  } finally {
    folder.close();
  }
}

/** On Linux, reaches the folder through a descriptor, so that addresses are short however deep the folder lies. */
class SocketFolder {
  private descriptor: number | undefined;

  constructor(readonly path: string) {}

  addressOf(name: string): string {
    const isLinux = process.platform === 'linux';
    const address = join(isLinux ? `/proc/self/fd/${(this.descriptor ??= openSync(this.path, 'r'))}` : this.path, name);
    if (Buffer.byteLength(address) <= mostAddressBytes) return address;
    throw Object.assign(new Error('its path is too long for a socket'), { code: 'ENAMETOOLONG' });
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

function machineWideName(path: string): string {
  return `carrel-${hash('sha256', realpathSync.native(path))}`;
}

async function takeName(address: string): Promise<Lock | undefined> {
  try {
    const server = await listening(address);
    return { isHeld: () => true, release: () => void server.close() };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return undefined;
    throw error;
  }
}

function listening(path: string): Promise<Server> {
  return new Promise((resolve, reject) => {
    const server = createServer((caller) => caller.destroy()).unref();
    // Any user may call, since the next writer may be another user. A call learns only that the holder is alive.
    const writableAll = process.platform !== 'win32' && !path.startsWith('\0');
    server.on('error', reject).listen({ path, writableAll, exclusive: true }, () => resolve(server));
  });
}

/** A socket that cannot be asked, such as one whose queue is full, counts as answering. */
function answers(address: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(address, () => {
      socket.destroy();
      resolve(true);
    });
    socket.on('error', ({ code = '' }: NodeJS.ErrnoException) => {
      resolve(!['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(code));
    });
  });
}
