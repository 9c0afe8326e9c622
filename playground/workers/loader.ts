/**
 * A page opened from a folder may not fetch, import or start a worker from a file; it may only add scripts. So the code
 * of the workers is built as parts, each a script that calls `carrelPart`, and the page passes their text on.
 */

/** The code of a part is a CommonJS module, whose `import()` has become `loadPart()`. */
export type PartCode = (
  module: { exports: unknown },
  require: (name: string) => unknown,
  loadPart: (name: string) => Promise<unknown>,
) => void;

export type DefinePart = (name: string, needs: readonly string[], code: PartCode) => void;

export type ToPage = { want: string } | { started: true } | { failed: string };
export type ToWorker = { name: string; source?: string };

/** All that a new worker holds. It is sent as text, so it may use nothing outside itself. */
export function loader(): void {
  const scope = self as unknown as { carrelPart: DefinePart; importScripts(url: string): void };
  const parts = new Map<string, { needs: readonly string[]; code: PartCode; module?: { exports: unknown } }>();
  const asked = new Map<string, Promise<void>>();
  const waiting = new Map<string, (source?: string) => void>();
  scope.carrelPart = (name, needs, code) => parts.set(name, { needs, code });

  function require(name: string): unknown {
    const part = parts.get(name)!;
    if (!part.module) part.code((part.module = { exports: {} }), require, loadPart);
    return part.module.exports;
  }

  let page: MessagePort;
  async function ask(name: string): Promise<void> {
    const source = await new Promise<string | undefined>((resolve) => {
      waiting.set(name, resolve);
      page.postMessage({ want: name } satisfies ToPage);
    });
    if (source === undefined) {
      asked.delete(name);
      throw new Error(`The playground could not load its file ${name}`);
    }
    const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
    scope.importScripts(url);
    URL.revokeObjectURL(url);
  }

  async function fetchPart(name: string): Promise<void> {
    if (!asked.has(name)) asked.set(name, ask(name));
    await asked.get(name);
    await Promise.all(parts.get(name)!.needs.map(fetchPart));
  }

  async function loadPart(name: string): Promise<unknown> {
    await fetchPart(name);
    return require(name);
  }

  self.onmessage = ({ data: entry, ports }: MessageEvent<string>) => {
    self.onmessage = null;
    page = ports[0];
    page.onmessage = ({ data }: MessageEvent<ToWorker>) => waiting.get(data.name)?.(data.source);
    loadPart(entry).then(
      () => page.postMessage({ started: true } satisfies ToPage),
      (error: Error) => page.postMessage({ failed: error.message } satisfies ToPage),
    );
  };
}
