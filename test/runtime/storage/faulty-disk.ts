/**
 * A disk that fails on demand, and keeps no more through a power cut than a real one promises.
 *
 *     const machine = new FaultyMachine(seed);
 *     machine.fault = { kind: 'once', at: 17 };
 *     const store = await openBlockStore(machine.disk('store'), options);   // ... work until something throws ...
 *     machine.cutPower();                                                   // or machine.killProcess()
 *     const again = await openBlockStore(machine.disk('store'), options);
 */
import { CarrelError } from '../../../runtime/errors.js';
import type { Disk, ReadableFile, WritableFile } from '../../../runtime/storage/disk.js';
import { Random } from './random.js';

export interface Fault {
  /** `once` fails one operation; `for good` all from there on; `full` all from there on that need space. */
  readonly kind: 'once' | 'for good' | 'full';
  /** The value of `operations` at which it strikes. */
  readonly at: number;
}

/** Small, so that even short writes tear. */
const sectorBytes = 32;

class File {
  /** What the system's cache holds. */
  bytes: Uint8Array = new Uint8Array(0);
  /** What is safely on the platter. */
  durable: Uint8Array = new Uint8Array(0);
  /** The cache takes this much to be written. After a failed sync it is wrong, as Linux's is. */
  cleanBytes = 0;
}

class Folder {
  names = new Map<string, File | Folder>();
  readonly durable = new Map<string, File | Folder>();
}

/** Names that change together or not at all. */
type NameChange = [folder: Folder, name: string, node: File | Folder | undefined][];

export class FaultyMachine {
  fault: Fault | undefined;
  /** Operations so far, reads included. */
  operations = 0;
  /** Operations that have been made to fail. */
  failures = 0;
  reads = 0;
  /** What each operation was. */
  readonly actions: string[] = [];
  openFiles = 0;

  private readonly random: Random;
  private readonly root = new Folder();
  private readonly locks = new Set<Folder>();
  private unsynced: NameChange[] = [];
  /** Disks and files from an earlier life belong to a dead process, and do nothing more. */
  private life = 0;

  constructor(seed = 0) {
    this.random = new Random(seed);
  }

  /** Ends the process and any fault. The system's cache lives on, unsynced. */
  killProcess(): void {
    this.life++;
    this.locks.clear();
    this.fault = undefined;
    this.openFiles = 0;
  }

  /** Like `killProcess`, and each unsynced name and sector is kept or lost whatever becomes of the others. */
  cutPower(): void {
    this.killProcess();
    const keep = this.random.pick([() => false, () => true, () => this.random.oneIn(2), () => this.random.oneIn(2)]);
    for (const change of this.unsynced.splice(0)) if (keep()) makeDurable(change);
    this.revert(this.root);
  }

  disk(path: string, life = this.life): Disk {
    const step = (action: string, needsSpace = false): void => this.step(life, `${action} in ${path}`, needsSpace);
    const make = (): void => {
      let parent = this.root;
      for (const name of path.split('/')) {
        if (!parent.names.has(name)) this.change([[parent, name, new Folder()]]);
        this.syncFolder(parent);
        parent = parent.names.get(name) as Folder;
      }
    };
    const locate = (name: string): [Folder, string] => {
      const parts = `${path}/${name}`.split('/');
      return [this.existing(parts.slice(0, -1).join('/'), Folder), parts[parts.length - 1]];
    };
    return {
      place: path,
      folder: (name) => this.disk(`${path}/${name}`, life),
      list: () => {
        step('list');
        const folder = this.find(path);
        return folder instanceof Folder ? [...folder.names.keys()] : [];
      },
      open: (name) => {
        step(`open ${name}`);
        const file = this.find(`${path}/${name}`);
        return file instanceof File ? this.handle(file, `${path}/${name}`, life) : undefined;
      },
      sizeOf: (name) => {
        step(`measure ${name}`);
        const file = this.find(`${path}/${name}`);
        return file instanceof File ? file.bytes.length : undefined;
      },
      truncate: async (name, sizeBytes) => {
        step(`truncate ${name}`);
        const file = this.existing(`${path}/${name}`, File);
        file.bytes = file.bytes.slice(0, sizeBytes);
        file.durable = file.durable.slice(0, sizeBytes);
        file.cleanBytes = Math.min(file.cleanBytes, sizeBytes);
      },
      make: async () => {
        step('make the folder', !this.find(path));
        make();
      },
      create: async (name) => {
        step(`create ${name}`, true);
        const file = new File();
        this.change([[...locate(name), file]]);
        return this.handle(file, `${path}/${name}`, life);
      },
      extend: async (name) => {
        step(`extend ${name}`);
        return this.handle(this.existing(`${path}/${name}`, File), `${path}/${name}`, life);
      },
      rename: async (from, to) => {
        step(`rename ${from}`);
        const node = this.find(`${path}/${from}`) ?? this.existing(`${path}/${from}`, File);
        this.change([
          [...locate(from), undefined],
          [...locate(to), node],
        ]);
      },
      remove: async (name) => {
        step(`remove ${name}`);
        const node = this.find(`${path}/${name}`);
        if (node instanceof Folder)
          for (const inside of [...node.names.keys()]) this.change([[node, inside, undefined]]);
        if (node) this.change([[...locate(name), undefined]]);
      },
      sync: async () => {
        step('sync the folder');
        this.syncFolder(this.existing(path, Folder));
      },
      lock: async () => {
        step('lock');
        const folder = this.existing(path, Folder);
        if (this.locks.has(folder)) throw new CarrelError('locked', `${path} is locked`);
        this.locks.add(folder);
        return { isHeld: () => true, release: () => void (life === this.life && this.locks.delete(folder)) };
      },
    };
  }

  private handle(file: File, path: string, life: number): ReadableFile & WritableFile {
    let isOpen = true;
    this.openFiles++;
    const step = (action: string, needsSpace = false, onFailure?: () => void): void => {
      if (!isOpen) throw new Error(`${path} was closed before ${action}`);
      this.step(life, `${action} ${path}`, needsSpace, onFailure);
    };
    const add = (bytes: Uint8Array): void => void (file.bytes = joined(file.bytes, bytes));
    return {
      size: () => (step('measure'), file.bytes.length),
      read: (position, length) => (step('read'), this.reads++, file.bytes.subarray(position, position + length)),
      append: async (bytes) => {
        step('write', true, () => add(bytes.subarray(0, this.random.below(bytes.length))));
        add(bytes);
      },
      sync: async () => {
        const dirty = file.bytes.subarray(file.cleanBytes);
        const write = (bytes: Uint8Array): void => {
          file.durable = joined(file.durable, new Uint8Array(file.cleanBytes - file.durable.length), bytes);
          file.cleanBytes = file.bytes.length;
        };
        // Some file systems find that they are full only now.
        step('sync', dirty.length > 0, () => write(this.torn(dirty)));
        write(dirty);
      },
      close: () => {
        if (isOpen && life === this.life) this.openFiles--;
        isOpen = false;
      },
    };
  }

  private step(life: number, action: string, needsSpace: boolean, onFailure?: () => void): void {
    if (life !== this.life) throw new CarrelError('storage', `Cannot ${action}: the process is dead`);
    const number = this.operations++;
    this.actions.push(action);
    if (!this.fault || number < this.fault.at) return;
    if (this.fault.kind === 'once' ? number > this.fault.at : this.fault.kind === 'full' && !needsSpace) return;
    this.failures++;
    onFailure?.();
    throw new CarrelError('storage', `Cannot ${action}: injected fault`);
  }

  /** What may reach the platter of bytes that were never synced: none, all, a start, or any sectors, amid rubbish. */
  private torn(bytes: Uint8Array): Uint8Array {
    const { random } = this;
    const kept = bytes.slice(0, random.pick([0, bytes.length, bytes.length, random.below(bytes.length + 1)]));
    if (random.oneIn(2)) return kept;
    for (let at = 0; at < kept.length; at += sectorBytes) {
      if (random.oneIn(3)) kept.fill(random.oneIn(2) ? 0 : random.below(256), at, at + sectorBytes);
    }
    return kept;
  }

  private revert(node: File | Folder): void {
    if (node instanceof Folder) {
      node.names = new Map(node.durable);
      for (const inside of node.names.values()) this.revert(inside);
    } else {
      const tail = this.torn(node.bytes.subarray(node.cleanBytes));
      const gap = new Uint8Array(tail.length > 0 ? node.cleanBytes - node.durable.length : 0);
      node.bytes = node.durable = joined(node.durable, gap, tail);
      node.cleanBytes = node.bytes.length;
    }
  }

  private change(change: NameChange): void {
    for (const [folder, name, node] of change) setName(folder.names, name, node);
    this.unsynced.push(change);
  }

  private syncFolder(folder: Folder): void {
    const touches = (change: NameChange): boolean => change.some(([changed]) => changed === folder);
    this.unsynced.filter(touches).forEach(makeDurable);
    this.unsynced = this.unsynced.filter((change) => !touches(change));
  }

  private find(path: string): File | Folder | undefined {
    let node: File | Folder | undefined = this.root;
    for (const name of path.split('/')) node = node instanceof Folder ? node.names.get(name) : undefined;
    return node;
  }

  private existing<Node>(path: string, kind: new () => Node): Node {
    const node = this.find(path);
    if (node instanceof kind) return node;
    throw new CarrelError('storage', `${path} does not exist`);
  }
}

function makeDurable(change: NameChange): void {
  for (const [folder, name, node] of change) setName(folder.durable, name, node);
}

function setName(names: Folder['names'], name: string, node: File | Folder | undefined): void {
  if (node) names.set(name, node);
  else names.delete(name);
}

function joined(...parts: Uint8Array[]): Uint8Array {
  return new Uint8Array(Buffer.concat(parts));
}
