/** Answers calls to the engine one at a time, in the order that they came. */
import { Engine } from '../engine/engine.js';
import type { Call, Reply } from './remote-engine.js';

const engine = new Engine(async () => (await import('./pdf-fonts.js')).fonts);

async function answer({ id, method, argument }: Call): Promise<void> {
  const outcome = await (async () => (engine[method] as (argument: unknown) => unknown).call(engine, argument))().then(
    (value) => ({ value }),
    (error: unknown) => ({ error: error instanceof Error ? error.message : String(error) }),
  );
  self.postMessage({ id, ...outcome, unsaved: engine.takeUnsaved() } satisfies Reply);
}

let last = Promise.resolve();
self.onmessage = ({ data }: MessageEvent<Call>) => void (last = last.then(() => answer(data)));
