/**
 * The promise: whatever fails, every answered change is there, and every other is there whole or not at all.
 * Each scenario is run once to count its disk operations, and then again with a fault at each of them.
 * `CARREL_FAULTS=long` tries many more histories and crashes.
 */
import { describe, expect, test } from 'vitest';
import { CarrelError } from '../../../runtime/errors.js';
import { backupToDisk, restoreFromDisk, restoreOverDisk } from '../../../runtime/storage/backups/copying.js';
import { type BlockStore, openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { readWhole } from '../../../runtime/storage/disk.js';
import type { LoadOptions, Store } from '../../../runtime/storage/store.js';
import { type Fault, FaultyMachine } from './faulty-disk.js';
import { commit, load, Model, pairsOf, randomWrites, samePairs, type Samples } from './model.js';
import { Random } from './random.js';

const isLong = process.env.CARREL_FAULTS === 'long';
const seeds = Array.from({ length: isLong ? 20 : 1 }, (_, seed) => seed);
const kinds: Fault['kind'][] = ['once', 'for good', 'full'];
const options = { tables: 'first', blockBytes: 256, additionsBytes: 900, closedLogBytes: 300, trackBlocks: 2 };

const samples: Samples = {
  key: (random) => `key ${random.below(60)}`,
  record: (random) => random.bytes(random.below(random.oneIn(12) ? 400 : 30)),
};

interface State {
  readonly model: Model;
  readonly tables: string;
}
const empty: State = { model: new Model(), tables: options.tables };

/** Swallows an injected fault, and nothing else. Says whether the work succeeded. */
async function succeeds(work: () => Promise<unknown>): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    if (error instanceof CarrelError && error.message.includes('injected fault')) return false;
    throw error;
  }
}

async function stateAmong(states: State[], store: Store): Promise<State> {
  const pairs = await pairsOf(store);
  const tables = store.storedTables ?? options.tables;
  const state = states.find((state) => state.tables === tables && samePairs(pairs, state.model.pairs()));
  if (!state) throw new Error(`The store is in none of its ${states.length} possible states: ${JSON.stringify(pairs)}`);
  return state;
}

/** A user of one store, who carries on after failures and knows what the store may rightly hold. */
class Desk {
  possible = [empty];
  store: BlockStore | undefined;

  constructor(
    readonly machine: FaultyMachine,
    private readonly random: Random,
    private readonly path = 'store',
  ) {}

  /** Does something to the store, opening it if need be. `after` gives the state that success leads to. */
  async attempt(work: (store: BlockStore) => Promise<unknown>, after = (state: State) => state): Promise<boolean> {
    // What the store has once shown must stay, so a look settles any doubt.
    const look = async (): Promise<void> => {
      this.store ??= await openBlockStore(this.machine.disk(this.path), options);
      if (this.possible.length > 1) this.possible = [await stateAmong(this.possible, this.store)];
    };
    if (!(await succeeds(look))) return false;
    const [before] = this.possible;
    const done = await succeeds(() => work(this.store!));
    this.possible = done ? [after(before)] : [before, after(before)];
    return done;
  }

  async commit(times = 1): Promise<void> {
    for (let time = 0; time < times; time++) {
      const writes = randomWrites(this.random, 5, samples);
      await this.attempt(
        (store) => commit(store, writes),
        ({ model, tables }) => ({ model: model.with(writes), tables }),
      );
    }
  }

  async load(how: LoadOptions = {}): Promise<void> {
    const writes = randomWrites(this.random, 40, samples);
    await this.attempt(
      (store) => load(store, writes, how),
      ({ model, tables }) => ({
        model: (how.replace ? new Model() : model).with(writes),
        tables: how.tables ?? tables,
      }),
    );
  }

  async close(): Promise<void> {
    await this.store?.close();
    this.store = undefined;
  }

  crash(how: 'cutPower' | 'killProcess'): void {
    this.machine[how]();
    this.store = undefined;
  }

  /** On a disk that works again: the store is sound, in a possible state, takes commits, and leaves no litter. */
  async expectRecovery(): Promise<void> {
    const disk = this.machine.disk(this.path);
    this.store ??= await openBlockStore(disk, options);
    this.possible = [await stateAmong(this.possible, this.store)];
    expect(await this.store.verify()).toEqual([]);
    await this.commit();
    this.crash('cutPower');
    const store = await openBlockStore(this.machine.disk(this.path), options);
    await stateAmong(this.possible, store);
    const files = this.machine.disk(this.path).list();
    expect(files.filter((name) => /\.(run|log)$/.test(name))).toHaveLength(store.inspect().runs.length + 1);
    await store.close();
  }
}

interface Scenario {
  /** Runs with no faults. */
  prepare?(desk: Desk): Promise<unknown>;
  run(desk: Desk): Promise<unknown>;
  /** Runs once the disk works again, before the store's own recovery is checked. */
  check?(desk: Desk): Promise<unknown>;
}

async function fill(desk: Desk): Promise<void> {
  await desk.load();
  await desk.commit(4);
}

async function backUp(desk: Desk): Promise<boolean> {
  return desk.attempt((store) => backupToDisk(store, desk.machine.disk('backups')));
}

/** Leaves a backup of other records and tables than the store now has. Gives the backup's state. */
async function backUpAndMoveOn(desk: Desk): Promise<State> {
  await fill(desk);
  await backUp(desk);
  const [backedUp] = desk.possible;
  await desk.load({ tables: 'second' });
  await desk.commit();
  return backedUp;
}

const scenarios: Record<string, () => Scenario> = {
  'the first commits to a new store': () => ({ run: (desk) => desk.commit(3) }),
  'the first load of a new store': () => ({ run: (desk) => desk.load({ tables: 'second' }) }),
  'commits, with their spills and merges': () => ({ prepare: (desk) => desk.commit(), run: (desk) => desk.commit(14) }),
  'closing and opening': () => ({
    prepare: fill,
    async run(desk) {
      for (const commits of [1, 1, 2]) await desk.commit(commits).then(() => desk.close());
    },
  }),
  reorganization: () => ({
    prepare: fill,
    run: (desk) => desk.attempt((store) => store.reorganize()).then(() => desk.commit()),
  }),
  'a load': () => ({ prepare: fill, run: (desk) => desk.load().then(() => desk.commit()) }),
  'a load that replaces records and tables': () => ({
    prepare: fill,
    run: (desk) => desk.load({ replace: true, tables: 'second' }).then(() => desk.commit()),
  }),
  ...Object.fromEntries(
    (['cutPower', 'killProcess'] as const).map((crash) => [
      `recovery from ${crash} in the middle of a commit`,
      (): Scenario => ({
        async prepare(desk) {
          await fill(desk);
          await desk.attempt((store) => store.reorganize());
          await desk.commit();
          desk.machine.fault = { kind: 'for good', at: desk.machine.operations + 1 };
          await desk.commit();
          desk.crash(crash);
        },
        run: (desk) => desk.commit(),
      }),
    ]),
  ),

  'a fourth backup': () => {
    const states: State[] = [];
    let isAnswered = false;
    return {
      async prepare(desk) {
        for (let generation = 1; generation <= 4; generation++) {
          await desk.commit(2);
          states[generation] = desk.possible[0];
          if (generation < 4) await backUp(desk);
        }
      },
      run: async (desk) => (isAnswered = await backUp(desk)),
      async check(desk) {
        const backups = desk.machine.disk('backups');
        const kept = [1, 2, 3, 4].filter((number) => backups.list().includes(`generation-${number}`));
        expect(isAnswered ? ['2,3,4'] : ['1,2,3', '1,2,3,4', '2,3,4']).toContain(kept.join());
        for (const number of kept) {
          const copy = await openBlockStore(backups.folder(`generation-${number}`), { ...options, readOnly: true });
          await stateAmong([states[number]], copy);
          await copy.close();
        }
        await backUp(desk);
        expect(backups.list()).toHaveLength(3);
      },
    };
  },

  'a restore': () => {
    let backedUp: State;
    return {
      prepare: async (desk) => (backedUp = await backUpAndMoveOn(desk)),
      run: (desk) =>
        desk.attempt(
          (store) => restoreFromDisk(desk.machine.disk('backups'), store),
          () => backedUp,
        ),
    };
  },

  'a restore over a store that is not opened': () => {
    let backedUp: State;
    let oldFiles: string[];
    const restore = ({ machine }: Desk) => restoreOverDisk(machine.disk('backups'), machine.disk('store'));
    const filesIn = ({ machine }: Desk, path: string): string[] => {
      const disk = machine.disk(path);
      return disk.list().map((name) => `${name} ${Buffer.from(readWhole(disk, name) ?? []).toString('hex')}`);
    };
    return {
      async prepare(desk) {
        backedUp = await backUpAndMoveOn(desk);
        await desk.close();
        await desk.machine.disk('store').sync();
        oldFiles = filesIn(desk, 'store');
      },
      async run(desk) {
        desk.possible = (await succeeds(() => restore(desk))) ? [backedUp] : [...desk.possible, backedUp];
      },
      async check(desk) {
        if (!desk.machine.disk('store').list().includes('manifest')) {
          await expect(openBlockStore(desk.machine.disk('store'), options)).rejects.toMatchObject({ code: 'damaged' });
          await restore(desk);
          desk.possible = [backedUp];
        }
        const kept = ['store', 'store/damaged-1', 'store/damaged-2'].flatMap((path) => filesIn(desk, path));
        expect(oldFiles.filter((file) => !kept.includes(file))).toEqual([]);
      },
    };
  },
};

/** How a trial ends, once its scenario has run. */
const endings: Record<string, (desk: Desk) => Promise<void>> = {
  'the power is cut': async (desk) => desk.crash('cutPower'),
  'the process is killed': async (desk) => desk.crash('killProcess'),
  'the disk mends and the process carries on': async (desk) => void (desk.machine.fault = undefined),
  'the store is closed, and then the power is cut': async (desk) => {
    await desk.close();
    expect(desk.machine.openFiles).toBe(0);
    desk.crash('cutPower');
  },
};

/** Gives the number of operations that the scenario made, and whether the fault struck. */
async function trial(scenario: Scenario, seed: number, ending: string, fault?: Fault): Promise<[number, boolean]> {
  const machine = new FaultyMachine(seed * 10_000 + (fault?.at ?? 0) * 4 + Object.keys(endings).indexOf(ending));
  const desk = new Desk(machine, new Random(seed));
  await scenario.prepare?.(desk);
  const { operations, failures } = machine;
  machine.fault = fault && { kind: fault.kind, at: operations + fault.at };
  await scenario.run(desk);
  const result: [number, boolean] = [machine.operations - operations, machine.failures > failures];
  await endings[ending](desk);
  await scenario.check?.(desk);
  await desk.expectRecovery();
  return result;
}

describe('a fault at every disk operation', { timeout: isLong ? 3_600_000 : 120_000 }, () => {
  let faultPoints = 0;
  let scenariosRun = 0;

  test.each(Object.keys(scenarios))('during %s', async (name) => {
    const [powerCut, ...others] = Object.keys(endings);
    for (const seed of seeds) {
      const [operations] = await trial(scenarios[name](), seed, powerCut);
      expect(operations).toBeGreaterThan(10);
      for (let at = 0; at < operations; at++) {
        for (const [turn, kind] of kinds.entries()) {
          for (const ending of [powerCut, ...(isLong ? others : [others[(at + turn) % others.length]])]) {
            const [, struck] = await trial(scenarios[name](), seed, ending, { kind, at }).catch((cause: unknown) => {
              throw new Error(`Seed ${seed}, fault "${kind}" at operation ${at}, and then ${ending}`, { cause });
            });
            if (struck && ending === powerCut) faultPoints++;
          }
        }
      }
    }
    scenariosRun++;
  });

  test('comes to more than a thousand fault points', ({ skip }) => {
    if (scenariosRun < Object.keys(scenarios).length) skip('Not every scenario has run and passed.');
    console.info(`${faultPoints} fault points`);
    expect(faultPoints).toBeGreaterThanOrEqual(1000 * seeds.length);
  });
});
