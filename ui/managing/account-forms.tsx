/** The forms that add, change and remove an account. */
import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';
import { duties as allDuties } from '../../runtime/tables/roles.js';
import type { Account, AccountChange, AccountList, DeclaredRole, NewAccount } from '../../runtime/views/session.js';
import { ActionForm, TextField, textIn } from '../served/action-form.js';
import { Refusal } from '../served/connection.js';
import { useAction, type Action } from '../served/use-action.js';
import { NewPassword, newPasswordFields, newPasswordIn } from '../signing-in/new-password.js';
import { commonWords } from '../words/common.js';
import { accountWords as words } from '../words/managing.js';

interface FormProps<Sent> {
  readonly list: AccountList;
  send(sent: Sent): Promise<unknown>;
  onCancel?(): void;
}

function roleNote({ doc, duties }: DeclaredRole): string {
  if (doc !== undefined || duties.length === 0) return doc ?? '';
  return duties.length === allDuties.length ? words.allDuties : words.may(duties.map((duty) => words.duties[duty]));
}

/** Everyone has the public role, so it is a choice only where there is no other. */
function rolesOffered({ roles }: AccountList): DeclaredRole[] {
  return roles.filter(({ isPublic }) => !isPublic || roles.length === 1);
}

function Rights(props: { list: AccountList; held: Partial<Account>; action: Action }): VNode {
  const { list, held, action } = props;
  const id = useId();
  return (
    <>
      {list.roles.length === 0 ? (
        <p class="quiet">{words.noRoles}</p>
      ) : (
        <fieldset class="roles field">
          <legend>{words.roles}</legend>
          {rolesOffered(list).map((role) => (
            <div key={role.name}>
              <label class="tick">
                <input
                  type="checkbox"
                  name="roles"
                  value={role.name}
                  defaultChecked={held.roles?.includes(role.name)}
                  aria-describedby={`${id}-${role.name}`}
                />
                {role.label}
              </label>
              <p id={`${id}-${role.name}`} class="note">
                {roleNote(role)}
              </p>
            </div>
          ))}
          {action.field === 'roles' && (
            <p class="error" role="alert">
              {action.error}
            </p>
          )}
        </fieldset>
      )}
      {list.usesLibraries && (
        <TextField
          name="library"
          label={words.library}
          note={words.libraryNote}
          action={action}
          isOptional
          inputMode="numeric"
          pattern="\s*\d*\s*"
          defaultValue={held.library?.toString()}
        />
      )}
    </>
  );
}

function rightsIn(data: FormData, list: AccountList): Pick<NewAccount, 'roles' | 'library'> {
  const roles = data.getAll('roles').map(String);
  if (roles.length === 0 && list.roles.length > 0) throw new Refusal(words.chooseRole, 422, 'roles');
  const library = textIn(data, 'library').trim();
  return { roles, library: library === '' ? undefined : Number(library) };
}

function Buttons(props: { action: Action; onCancel?(): void; children: ComponentChildren }): VNode {
  return (
    <div class="toolbar">
      <button type="submit" class="primary" aria-busy={props.action.busy}>
        {props.children}
      </button>
      {props.onCancel && (
        <button type="button" onClick={props.onCancel}>
          {commonWords.cancel}
        </button>
      )}
    </div>
  );
}

export function AddForm({ list, send, onCancel }: FormProps<NewAccount>): VNode {
  const action = useAction();
  const isFirst = list.accounts.length === 0;
  const managing = list.roles.filter(({ duties }) => duties.includes('accounts')).map(({ name }) => name);
  const submit = async (data: FormData): Promise<unknown> =>
    send({ name: textIn(data, 'name'), password: newPasswordIn(data), ...rightsIn(data, list) });
  const fields = ['name', ...newPasswordFields, 'library', ...(list.roles.length > 0 ? ['roles'] : [])];
  return (
    <ActionForm label={isFirst ? words.first : words.add} action={action} fields={fields} onSubmit={submit}>
      <TextField name="name" label={words.name} note={words.nameNote} action={action} autocomplete="off" autofocus />
      <NewPassword label={words.password} action={action} />
      <Rights list={list} held={{ roles: isFirst ? managing.slice(0, 1) : [] }} action={action} />
      <Buttons action={action} onCancel={onCancel}>
        {isFirst ? words.first : words.addButton}
      </Buttons>
    </ActionForm>
  );
}

export function ChangeForm({ list, account, send, onCancel }: FormProps<AccountChange> & { account: Account }): VNode {
  const action = useAction();
  async function submit(data: FormData): Promise<unknown> {
    const { roles, library = null } = rightsIn(data, list);
    return send({ roles, library: list.usesLibraries ? library : undefined });
  }
  return (
    <ActionForm label={words.change} action={action} fields={['roles', 'library']} onSubmit={submit}>
      <Rights list={list} held={account} action={action} />
      <Buttons action={action} onCancel={onCancel}>
        {commonWords.save}
      </Buttons>
    </ActionForm>
  );
}

export function SetPasswordForm({ send, onCancel }: FormProps<AccountChange>): VNode {
  const action = useAction();
  const submit = async (data: FormData): Promise<unknown> => send({ password: newPasswordIn(data) });
  return (
    <ActionForm label={words.setPassword} action={action} fields={newPasswordFields} onSubmit={submit}>
      <p>{words.setPasswordNote}</p>
      <NewPassword label={words.newPassword} action={action} autofocus />
      <Buttons action={action} onCancel={onCancel}>
        {words.setPassword}
      </Buttons>
    </ActionForm>
  );
}

export function RemoveForm({ send, onCancel }: FormProps<undefined>): VNode {
  const action = useAction();
  return (
    <ActionForm label={words.remove} action={action} onSubmit={() => send(undefined)}>
      <p>{words.removeNote}</p>
      <div class="toolbar">
        <button type="submit" class="danger" aria-busy={action.busy}>
          {words.remove}
        </button>
        <button type="button" autofocus onClick={onCancel}>
          {commonWords.cancel}
        </button>
      </div>
    </ActionForm>
  );
}
