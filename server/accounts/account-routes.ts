/** Managing accounts, for those who have that duty. */
import { isGivenLibrary } from '../../runtime/library/given-library.js';
import { labelFrom } from '../../runtime/views/labels.js';
import type { Account, AccountAnswer, AccountList } from '../../runtime/views/session.js';
import type { RouteApp } from '../calls.js';
import type { Reception } from '../reception.js';
import { json } from '../replies.js';
import type { Service } from '../service.js';
import { accountChange, bodyOf, newAccount } from './bodies.js';

function answer(account: Account): Response {
  return json({ ok: true, account } satisfies AccountAnswer);
}

export function addAccountRoutes(app: RouteApp, service: Service, reception: Reception): void {
  const { gate, passwords } = service;
  const { accounts } = service.thread;

  app.get('/accounts', async (call) => {
    await reception.callerWithDuty(call, 'accounts', 'list accounts');
    const { executor } = service;
    const { roles: declared = [], transactions } = executor.evaluator.schema.tables;
    const roles = declared.map(({ name, label = labelFrom(name), doc, isPublic = false, duties }) => {
      return { name, label, doc, isPublic, duties };
    });
    const usesLibraries = transactions.some(({ name }) => isGivenLibrary(executor, name));
    return json({ ok: true, accounts: await accounts.listAccounts(), roles, usesLibraries } satisfies AccountList);
  });

  app.post('/accounts', async (call) => {
    await reception.callerWithDuty(call, 'accounts', 'add account');
    const { name, password, roles, library } = await bodyOf(call, newAccount);
    const passwordHash = await passwords.hashNew(password, name);
    // A body can be slow to come, and its sender may have lost the right meanwhile.
    await reception.callerWithDuty(call, 'accounts', `add account ${name}`);
    const account = await accounts.addAccount(name, { passwordHash, roles, library });
    gate.noteAccounts();
    return answer(account);
  });

  app.patch('/accounts/:name', async (call) => {
    const name = call.req.param('name');
    await reception.callerWithDuty(call, 'accounts', `change account ${name}`);
    const { password, roles, library } = await bodyOf(call, accountChange);
    const passwordHash = password === undefined ? undefined : await passwords.hashNew(password, name);
    await reception.callerWithDuty(call, 'accounts', `change account ${name}`);
    return answer(await accounts.changeAccount(name, { passwordHash, roles, library }));
  });

  app.delete('/accounts/:name', async (call) => {
    const name = call.req.param('name');
    await reception.callerWithDuty(call, 'accounts', `remove account ${name}`);
    return answer(await accounts.removeAccount(name));
  });
}
