import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { Icon } from '../../ui/parts/icons.js';
import { examples, type ProjectName } from './projects.js';
import type { PlaygroundSession, PageState } from './session.js';
import { ThemeButton } from './theme-button.js';

export type HeaderAction = 'share' | 'download' | 'reset';

interface HeaderProps {
  readonly session: PlaygroundSession;
  readonly state: PageState;
  onAction(action: HeaderAction): void;
  onFiles(files: File[]): void;
}

function group(label: string, projects: readonly ProjectName[]): VNode | false {
  return (
    projects.length > 0 && (
      <optgroup label={label}>
        {projects.map(({ id, title }) => (
          <option key={id} value={id}>
            {title}
          </option>
        ))}
      </optgroup>
    )
  );
}

export function Header({ session, state: { open, own }, onAction, onFiles }: HeaderProps): VNode {
  const chooser = useRef<HTMLInputElement>(null);
  const button = (name: HeaderAction | 'import', text: string, title: string): VNode => (
    <button
      type="button"
      class="plain"
      aria-label={text}
      title={title}
      disabled={!open}
      onClick={() => (name === 'import' ? chooser.current?.click() : onAction(name))}
    >
      <Icon name={name} /> <span>{text}</span>
    </button>
  );
  return (
    <header class="top">
      <h1>
        <Icon name="books" /> Carrel
      </h1>
      {open && (
        <>
          <select
            aria-label="Example"
            value={open.project.id}
            onChange={(event) => session.attempt(session.choose(event.currentTarget.value))}
          >
            {group('Examples', examples)}
            {group('Yours', own)}
          </select>
          <p title={open.project.about}>{open.project.about}</p>
          <label class="today">
            Today
            <input
              key={open.opening}
              type="date"
              required
              min="1000-01-01"
              max="9999-12-31"
              defaultValue={open.draft.today}
              onInput={({ currentTarget: { validity, value } }) =>
                validity.valid && session.attempt(session.setToday(value))
              }
              onBlur={({ currentTarget }) => currentTarget.validity.valid || (currentTarget.value = open.draft.today)}
            />
          </label>
        </>
      )}
      <div class="actions">
        {button('import', 'Import', 'Import CSV, Excel, MARC or a definition. You can also drop files on the page')}
        {button('share', 'Share', 'Make a link to this definition')}
        {button('download', 'Download', 'Download the definition and the records')}
        {button('reset', 'Reset', 'Go back to how it began')}
        <a class="button plain" href="manual/README.html" target="_blank" aria-label="Manual" title="Open the manual">
          <Icon name="help" /> <span>Manual</span>
        </a>
        <ThemeButton />
      </div>
      <input
        ref={chooser}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          onFiles([...(currentTarget.files ?? [])]);
          currentTarget.value = '';
        }}
      />
    </header>
  );
}
