/** The engine as the page sees it. */
import type { Engine, SavedData } from '../engine/engine.js';
import { startWorker } from './start-worker.js';

type Method = Exclude<keyof Engine, 'takeUnsaved'>;

export interface Call {
  readonly id: number;
  readonly method: Method;
  readonly argument: unknown;
}

export interface Reply {
  readonly id: number;
  readonly value?: unknown;
  readonly error?: string;
  readonly unsaved?: SavedData;
}

export type CallEngine = <M extends Method>(
  method: M,
  ...argument: Parameters<Engine[M]>
) => Promise<Awaited<ReturnType<Engine[M]>>>;

/** A call that changed the data is answered only once `save` has kept it. */
export function remoteEngine(save: (data: SavedData) => Promise<void>): CallEngine {
  const waiting = new Map<number, (reply: Reply) => void>();
  const started = startWorker('engine').then((worker) => {
    worker.onmessage = ({ data }: MessageEvent<Reply>) => waiting.get(data.id)?.(data);
    return worker;
  });
  let calls = 0;
  return async (method, ...[argument]): Promise<never> => {
    const [worker, id] = [await started, calls++];
    const { value, error, unsaved } = await new Promise<Reply>((resolve) => {
      waiting.set(id, resolve);
      worker.postMessage({ id, method, argument } satisfies Call);
    });
    waiting.delete(id);
    if (unsaved) await save(unsaved);
    if (error !== undefined) throw new Error(error);
    return value as never;
  };
}
