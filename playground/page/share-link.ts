/** A link holds the definition itself, after the `#`, so no server ever sees it. */
import { limits } from '../../runtime/limits.js';
import { arrayFromBytes, bytesFromArray } from '../../runtime/values/bytes.js';
import { parseIsoDate } from '../../runtime/values/dates.js';
import type { EditedProject } from './projects.js';

interface SharedProject extends EditedProject {
  readonly example?: string;
}

export const shareMark = '#share=';

export async function shareFragment(shared: SharedProject): Promise<string> {
  const packed = new Blob([JSON.stringify(shared)]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = bytesFromArray(new Uint8Array(await new Response(packed).arrayBuffer()));
  return shareMark + btoa(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

async function unpacked(code: string): Promise<string> {
  const bytes = arrayFromBytes(atob(code.replaceAll('-', '+').replaceAll('_', '/'))) as Uint8Array<ArrayBuffer>;
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream('deflate'))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let text = '';
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    text += part.value;
    if (text.length > limits.definitionBytes) throw new RangeError('too large');
  }
  return text;
}

export async function readFragment(fragment: string): Promise<SharedProject> {
  const damaged = 'This share link is damaged, or was cut short. Ask for it again, and copy all of it.';
  let shared: Partial<Record<keyof SharedProject, unknown>>;
  try {
    shared = Object(JSON.parse(await unpacked(fragment.slice(shareMark.length)))) as typeof shared;
  } catch (cause) {
    const tooLarge = `This share link holds more than ${limits.definitionBytes / 2 ** 20} MB, the limit of a definition.`;
    throw new Error(cause instanceof RangeError ? tooLarge : damaged, { cause });
  }
  const { text, today, example } = shared;
  const neighbours = Object.entries(Object(shared.neighbours) as object);
  const isSound = typeof text === 'string' && typeof today === 'string' && parseIsoDate(today) !== undefined;
  if (!isSound || neighbours.some(([, content]) => typeof content !== 'string')) throw new Error(damaged);
  return {
    text,
    today,
    neighbours: Object.fromEntries(neighbours) as SharedProject['neighbours'],
    example: typeof example === 'string' ? example : undefined,
  };
}
