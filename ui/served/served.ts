/** The page of `carrel serve`: the playground's views on real data, with no editor and no compiler. */
import type { Outline } from '../../runtime/views/outline-views.js';
import { mount } from '../mount.js';
import { remoteViews } from '../remote-views.js';
import { accessToken, replaceToken } from './access-token.js';

async function post(method: string, argument: unknown): Promise<Response> {
  for (;;) {
    const token = accessToken();
    const response = await fetch(`views/${method}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) },
      body: JSON.stringify(argument ?? {}),
    }).catch(() => {
      throw new Error('The server cannot be reached.');
    });
    if (response.status !== 401) return response;
    await replaceToken(token);
  }
}

function showName({ system, doc = '' }: Outline): void {
  document.title = `${system} · Carrel`;
  (document.querySelector('h1') as HTMLElement).textContent = system;
  (document.querySelector('header p') as HTMLElement).textContent = doc;
}

const views = remoteViews(async (method, argument) => {
  const response = await post(method, argument);
  // What stands in front of the server, such as a proxy, may answer with something other than JSON.
  const body = (await response.json().catch(() => undefined)) as { message?: string } | undefined;
  if (!response.ok || !body) throw new Error(body?.message ?? `The server answered ${response.status}.`);
  if (method === 'outline') showName(body as Outline);
  return body;
});

mount(document.querySelector('main') as HTMLElement, views);
