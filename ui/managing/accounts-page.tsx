import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Account, AccountAnswer, AccountList, NewAccount } from '../../runtime/views/session.js';
import { Dialog } from '../parts/dialog.js';
import { Icon } from '../parts/icons.js';
import { NotLoaded, useLoaded } from '../served/use-loaded.js';
import { named } from '../shell/outline.js';
import { useGate } from '../signing-in/gate.js';
import { localDate } from '../words/locale.js';
import { accountWords as words } from '../words/managing.js';
import { AddForm, ChangeForm, RemoveForm, SetPasswordForm } from './account-forms.js';
import { ManagingHead } from './managing-head.js';

type Errand =
  { readonly kind: 'added' } | { readonly kind: 'changed' | 'password' | 'removed'; readonly account: Account };

function ErrandDialog(props: { errand: Errand; list: AccountList; onClose(done?: string): void }): VNode {
  const { connection } = useGate();
  const { errand, list } = props;
  const onCancel = (): void => props.onClose();

  async function send(body: unknown): Promise<void> {
    const path = errand.kind === 'added' ? 'accounts' : `accounts/${encodeURIComponent(errand.account.name)}`;
    const method = errand.kind === 'added' ? 'POST' : errand.kind === 'removed' ? 'DELETE' : 'PATCH';
    const { account } = await connection.ask<AccountAnswer>(path, { method, body });
    props.onClose(words.done[errand.kind](account.name));
  }
  const shared = { list, send, onCancel };
  if (errand.kind === 'added') {
    return (
      <Dialog title={words.add} onClose={onCancel}>
        <AddForm {...shared} />
      </Dialog>
    );
  }
  const { account, kind } = errand;
  const titles = { changed: words.changeOf, password: words.setPasswordOf, removed: words.removeOf };
  return (
    <Dialog title={titles[kind](account.name)} onClose={onCancel}>
      {kind === 'changed' && <ChangeForm {...shared} account={account} />}
      {kind === 'password' && <SetPasswordForm {...shared} />}
      {kind === 'removed' && <RemoveForm {...shared} />}
    </Dialog>
  );
}

function rolesOf({ roles }: Account, list: AccountList): string {
  if (roles.length === 0) return list.roles.length === 0 ? words.allowsAll : words.noRole;
  return roles.map((role) => named(list.roles, role)?.label ?? words.lostRole(role)).join(', ');
}

function AccountRow(props: { account: Account; list: AccountList; begin(errand: Errand): void }): VNode {
  const { account, list, begin } = props;
  const { session } = useGate();
  const { name, library, added } = account;
  const isOwn = session.access === 'account' && session.name === name;
  const canChange = list.roles.length > 0 || list.usesLibraries || account.roles.length > 0;
  const facts = [
    rolesOf(account, list),
    ...(library === undefined ? [] : [`${words.library} ${library}`]),
    `${words.added} ${localDate(added)}`,
  ];
  return (
    <li>
      <div>
        <p>
          <strong dir="auto">{name}</strong> {isOwn && <span class="badge good">{words.you}</span>}
        </p>
        <p class="quiet">{facts.join(' · ')}</p>
      </div>
      <div class="toolbar">
        {canChange && (
          <button type="button" aria-label={words.changeOf(name)} onClick={() => begin({ kind: 'changed', account })}>
            {words.change}
          </button>
        )}
        {/* One's own password is changed from the corner, which asks for the old one. */}
        {!isOwn && (
          <>
            <button
              type="button"
              aria-label={words.setPasswordOf(name)}
              onClick={() => begin({ kind: 'password', account })}
            >
              {words.setPassword}
            </button>
            <button type="button" aria-label={words.removeOf(name)} onClick={() => begin({ kind: 'removed', account })}>
              {words.remove}
            </button>
          </>
        )}
      </div>
    </li>
  );
}

export function AccountsPage(): VNode {
  const { access, connection, session } = useGate();
  const loaded = useLoaded(null, () => connection.ask<AccountList>('accounts'));
  const [errand, setErrand] = useState<Errand>();
  const [done, setDone] = useState<string>();
  const { value: list } = loaded;

  function finish(news?: string): void {
    setErrand(undefined);
    setDone(news);
    if (news === undefined) return;
    loaded.reload();
    void access.refresh().catch(() => undefined);
  }
  if (list?.accounts.length === 0) {
    const makeFirst = (account: NewAccount): Promise<void> => access.makeFirstAccount(account);
    return (
      <>
        <ManagingHead title={words.title} about={session.access === 'open' ? words.noneOpen : words.none} />
        <section class="card stack first-account">
          <h2>{words.first}</h2>
          <p class="quiet">{words.firstAbout}</p>
          <AddForm list={list} send={makeFirst} />
        </section>
      </>
    );
  }
  return (
    <>
      <ManagingHead title={words.title} about={words.about}>
        <button type="button" class="primary" disabled={!list} onClick={() => setErrand({ kind: 'added' })}>
          <Icon name="add" />
          {words.add}
        </button>
      </ManagingHead>
      <p class={done ? 'notice good' : 'unseen'} role="status">
        {done}
      </p>
      {list ? (
        <ul class="card accounts" aria-label={words.title}>
          {list.accounts.map((account) => (
            <AccountRow key={account.name} account={account} list={list} begin={setErrand} />
          ))}
        </ul>
      ) : (
        <NotLoaded loaded={loaded} />
      )}
      {errand && list && <ErrandDialog errand={errand} list={list} onClose={finish} />}
    </>
  );
}
