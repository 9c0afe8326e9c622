/** The page of `carrel serve`: the playground's views on real data, with no editor and no compiler. */
import { mount } from '../views/mount.js';
import { remoteViews } from '../views/remote-views.js';

const views = remoteViews(async (method, argument) => {
  const response = await fetch(`views/${method}`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(argument ?? {}),
  }).catch(() => {
    throw new Error('The server cannot be reached.');
  });
  const body = (await response.json()) as { message?: string };
  if (!response.ok) throw new Error(body.message ?? `The server answered ${response.status}.`);
  return body;
});

mount(document.querySelector('main') as HTMLElement, views);
