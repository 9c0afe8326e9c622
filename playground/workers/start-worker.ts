/** The page's side of loader.ts. */
import { loader, type DefinePart, type ToPage, type ToWorker } from './loader.js';

const sources = new Map<string, string>();
const loading = new Map<string, Promise<unknown>>();

const definePart: DefinePart = (name, needs, code) =>
  sources.set(name, `carrelPart(${JSON.stringify(name)}, ${JSON.stringify(needs)}, ${code})`);
Object.assign(self, { carrelPart: definePart });

function addScript(name: string): Promise<unknown> {
  const script = Object.assign(document.createElement('script'), { src: `parts/${name}` });
  document.head.append(script);
  return new Promise((resolve) => (script.onload = script.onerror = resolve)).finally(() => {
    script.remove();
    loading.delete(name);
  });
}

async function sourceOf(name: string): Promise<string | undefined> {
  if (!sources.has(name) && !loading.has(name)) loading.set(name, addScript(name));
  await loading.get(name);
  return sources.get(name);
}

/** Runs NAME.worker.ts, and resolves once it is listening. */
export function startWorker(name: 'engine' | 'language' | 'editor'): Promise<Worker> {
  const worker = new Worker(URL.createObjectURL(new Blob([`(${loader})()`], { type: 'text/javascript' })), { name });
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(`./${name}.worker.js`, [port2]);
  return new Promise((resolve, reject) => {
    worker.onerror = ({ message }) => reject(new Error(message ?? 'This browser would not start a worker'));
    port1.onmessage = async ({ data }: MessageEvent<ToPage>) => {
      if ('want' in data) port1.postMessage({ name: data.want, source: await sourceOf(data.want) } satisfies ToWorker);
      else if ('failed' in data) reject(new Error(data.failed));
      else resolve(worker);
    };
  });
}
