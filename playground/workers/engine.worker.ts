/** Answers calls to the engine one at a time, in the order that they came. */
import { PlaygroundEngine } from '../engine/engine.js';
import type { EngineCall, EngineReply } from './remote-engine.js';

const engine = new PlaygroundEngine(async () => (await import('./pdf-fonts.js')).fonts);

async function answer({ id, method, argument }: EngineCall): Promise<void> {
  const outcome = await (async () => (engine[method] as (argument: unknown) => unknown).call(engine, argument))().then(
    (value) => ({ value }),
    (error: unknown) => ({ error: error instanceof Error ? error.message : String(error) }),
  );
  self.postMessage({ id, ...outcome, unsaved: engine.takeUnsaved() } satisfies EngineReply);
}

let last = Promise.resolve();
self.onmessage = ({ data }: MessageEvent<EngineCall>) => void (last = last.then(() => answer(data)));
