/** The engine as the page sees it. */
import type { PlaygroundEngine, SavedData } from '../engine/engine.js';
import { startWorker } from './start-worker.js';

type Method = Exclude<keyof PlaygroundEngine, 'takeUnsaved'>;

export interface EngineCall {
  readonly id: number;
  readonly method: Method;
  readonly argument: unknown;
}

export interface EngineReply {
  readonly id: number;
  readonly value?: unknown;
  readonly error?: string;
  readonly unsaved?: SavedData;
}

export type CallEngine = <M extends Method>(
  method: M,
  ...argument: Parameters<PlaygroundEngine[M]>
) => Promise<Awaited<ReturnType<PlaygroundEngine[M]>>>;

/** A call that changed the data is answered only once `save` has kept it. */
export function remoteEngine(save: (data: SavedData) => Promise<void>): CallEngine {
  const waiting = new Map<number, (reply: EngineReply) => void>();
  const started = startWorker('engine').then((worker) => {
    worker.onmessage = ({ data }: MessageEvent<EngineReply>) => waiting.get(data.id)?.(data);
    return worker;
  });
  let calls = 0;
  return async (method, ...[argument]): Promise<never> => {
    const worker = await started;
    const id = calls++;
    const { value, error, unsaved } = await new Promise<EngineReply>((resolve) => {
      waiting.set(id, resolve);
      worker.postMessage({ id, method, argument } satisfies EngineCall);
    });
    waiting.delete(id);
    if (unsaved) await save(unsaved);
    if (error !== undefined) throw new Error(error);
    return value as never;
  };
}
