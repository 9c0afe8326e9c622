/** The page of `carrel serve`: the playground's views on real data, with no editor and no compiler. */
import { createHashHistory } from '@tanstack/history';
import { render } from 'preact';
import { backgroundHeader } from '../../runtime/views/session.js';
import { Desk } from '../shell/desk.js';
import { Library } from '../shell/library.js';
import { remoteViews, Unreachable } from '../shell/remote-views.js';
import { Router } from '../shell/router.js';
import { accessToken, replaceToken } from './access-token.js';

async function post(method: string, argument: unknown): Promise<Response> {
  for (;;) {
    const token = accessToken();
    const response = await fetch(`views/${method}`, {
      method: 'POST',
      headers: {
        'Content-Type': 'application/json',
        ...(token && { Authorization: `Bearer ${token}` }),
        ...(method === 'pulse' && { [backgroundHeader]: '1' }),
      },
      body: JSON.stringify(argument ?? {}),
    }).catch(() => {
      throw new Unreachable();
    });
    if (response.status !== 401) return response;
    await replaceToken(token);
  }
}

const views = remoteViews(async (method, argument) => {
  const response = await post(method, argument);
  // What stands in front of the server, such as a proxy, may answer with something other than JSON.
  const body = (await response.json().catch(() => undefined)) as { message?: string } | undefined;
  if (!response.ok || !body) throw new Error(body?.message ?? `The server answered ${response.status}.`);
  return body;
});

render(
  <Router history={createHashHistory()}>
    <Library views={views}>
      <Desk />
    </Library>
  </Router>,
  document.getElementById('page') as HTMLElement,
);
