/** Choosing a file, seeing what it would do, and storing it. */
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ImportChoices, ImportOutcome } from '../../runtime/views/managing.js';
import type { FileOutline } from '../../runtime/views/outline-views.js';
import type { SavedFile } from '../../runtime/views/views.js';
import { Labelled } from '../parts/labelled.js';
import { Empty, Notice } from '../parts/parts.js';
import { saveFile } from '../parts/save-file.js';
import { useAction } from '../served/use-action.js';
import { useLoaded } from '../served/use-loaded.js';
import { addresses } from '../shell/addresses.js';
import { useLibrary } from '../shell/library.js';
import { labelIn, maintenanceOf, named } from '../shell/outline.js';
import { Unreachable } from '../shell/remote-views.js';
import { Link } from '../shell/router.js';
import { useGate } from '../signing-in/gate.js';
import { commonWords } from '../words/common.js';
import { importWords as words } from '../words/managing.js';
import { FileChooser } from './file-chooser.js';
import { BadRows, ImportNotes, ImportPreview, plainly, type ImportSubject } from './import-preview.js';
import { ManagingHead } from './managing-head.js';
import { ReadingChoices, settingsNamedIn } from './reading-choices.js';

interface Chosen {
  /** A copy, so that what is stored is what was previewed, even if the file is saved again meanwhile. */
  readonly content: File;
  /** Tells one choosing from the next. */
  readonly turn: number;
}

function importPath(file: string, { reading, ...switches }: ImportChoices): string {
  const given = Object.entries({ ...switches, ...reading }).filter(([, value]) => value);
  return `import/${encodeURIComponent(file)}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/** `Readers 2027.xlsx` is for Readers, and `Readers.Ledger.csv` for their ledger. */
function fileSuggestedBy(inputName: string, files: readonly FileOutline[]): FileOutline | undefined {
  const typed = inputName.normalize('NFC').toLowerCase();
  const isNamed = ({ name, label }: FileOutline): boolean =>
    [name, label].some((each) => typed.includes(each.toLowerCase()));
  return files
    .filter(isNamed)
    .sort((a, b) => b.name.length - a.name.length)
    .at(0);
}

function saveRejects({ fileName, content, mediaType }: SavedFile): void {
  saveFile(
    fileName,
    Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0)),
    mediaType,
  );
}

function CopiesLine({ outcome: { copies } }: { outcome: ImportOutcome }): VNode {
  const { files } = useLibrary().outline;
  return <>{copies && words.withCopies(copies.stored, labelIn(files, copies.file))}</>;
}

function Imported({ onAnother, ...subject }: ImportSubject & { onAnother(): void }): VNode {
  const { file, outcome } = subject;
  const { stored, skipped, rejects } = outcome;
  const news = useRef<HTMLParagraphElement>(null);
  useEffect(() => news.current?.focus(), []);
  return (
    <>
      <p ref={news} class="notice good" role="status" tabIndex={-1}>
        <span>
          <strong>{words.stored(stored, file.label)}</strong> <CopiesLine outcome={outcome} />{' '}
          {skipped > 0 && words.leftOut(skipped)}
        </span>
      </p>
      <div class="toolbar">
        <Link class="button primary" to={addresses.table(file.name)}>
          {words.seeRecords(file.label)}
        </Link>
        {rejects && (
          <button type="button" onClick={() => saveRejects(rejects)}>
            {words.saveBadRows}
          </button>
        )}
        <button type="button" onClick={onAnother}>
          {words.another}
        </button>
      </div>
      <ImportNotes {...subject} />
      <BadRows {...subject} />
    </>
  );
}

function ImportForm({ files, onImported }: { files: FileOutline[]; onImported(subject: ImportSubject): void }): VNode {
  const { connection } = useGate();
  const { outline, noteChanges } = useLibrary();
  const choosing = useAction();
  const storing = useAction();
  const [chosen, setChosen] = useState<Chosen>();
  const [fileName, setFileName] = useState<string>();
  const [wantsReplace, setReplace] = useState(false);
  const [reading, setReading] = useState<ImportChoices['reading']>({});

  const name = chosen?.content.name ?? '';
  const file = named(files, fileName) ?? fileSuggestedBy(name, files) ?? files[0];
  const mayReplace = maintenanceOf(outline, file.name, 'change') !== undefined;
  const choices = { name, replace: wantsReplace && mayReplace, reading };
  const send = (more: Partial<ImportChoices>, signal?: AbortSignal): Promise<ImportOutcome> =>
    connection.ask(importPath(file.name, { ...choices, ...more }), { body: chosen?.content, patience: null, signal });
  const preview = useLoaded([chosen?.turn, file.name, choices], (signal) => chosen && send({ preview: true }, signal));
  const outcome = preview.busy ? undefined : preview.value;
  const inDoubt = settingsNamedIn(preview.error ?? '');

  async function choose(picked: File): Promise<void> {
    const bytes = await picked.arrayBuffer().catch(() => Promise.reject(new Error(words.unreadable)));
    storing.clear();
    setChosen({ content: new File([bytes], picked.name), turn: (chosen?.turn ?? 0) + 1 });
  }
  async function store({ skipped }: ImportOutcome): Promise<void> {
    // Where the preview had no bad row, none is left out unasked, whatever other desks have stored since.
    const stored = await send({ skipBad: skipped > 0 }).catch((error: unknown) => {
      preview.reload();
      throw error instanceof Unreachable ? new Error(words.outcomeUnknown) : error;
    });
    noteChanges();
    onImported({ input: name, file, outcome: stored });
  }

  return (
    <>
      <div class="card stack" inert={storing.busy}>
        <FileChooser chosen={chosen?.content} onChoose={(picked) => choosing.start(() => choose(picked))} />
        {choosing.error && <Notice tone="bad">{choosing.error}</Notice>}
        <div class="fields import-choices">
          <Labelled label={words.into}>
            {(attributes) => (
              <select {...attributes} value={file.name} onChange={(event) => setFileName(event.currentTarget.value)}>
                {files.map((each) => (
                  <option key={each.name} value={each.name}>
                    {each.label}
                  </option>
                ))}
              </select>
            )}
          </Labelled>
          {mayReplace && (
            <div class="field replacing">
              <label class="tick">
                <input type="checkbox" checked={wantsReplace} onChange={() => setReplace(!wantsReplace)} />
                {words.replace}
              </label>
              <p class="note">{words.replaceNote}</p>
            </div>
          )}
        </div>
        <details>
          <summary>{words.reading}</summary>
          <ReadingChoices reading={reading} onChange={setReading} />
        </details>
      </div>
      {storing.error && <Notice tone="bad">{plainly(storing.error, name)}</Notice>}
      {chosen && preview.error !== undefined && (
        <Notice tone={inDoubt.length > 0 ? 'wary' : 'bad'}>
          {plainly(preview.error, name)}
          {inDoubt.length > 0 ? (
            <ReadingChoices choices={inDoubt} reading={reading} onChange={setReading} />
          ) : (
            <button type="button" onClick={preview.reload}>
              {commonWords.tryAgain}
            </button>
          )}
        </Notice>
      )}
      {chosen && preview.error === undefined && (
        <div
          class={`notice verdict ${!outcome || outcome.skipped === 0 ? 'good' : outcome.stored > 0 ? 'wary' : 'bad'}`}
        >
          <p role="status">
            <strong>{outcome ? words.verdict(outcome.stored, outcome.skipped) : words.checking}</strong>{' '}
            {outcome && <CopiesLine outcome={outcome} />} {storing.busy ? words.running : words.nothingYet}
          </p>
          {outcome && outcome.stored > 0 && (
            <button
              type="button"
              class="primary"
              aria-busy={storing.busy}
              onClick={() => storing.start(() => store(outcome))}
            >
              {words.run(outcome.stored, outcome.skipped)}
            </button>
          )}
        </div>
      )}
      {chosen && outcome && <ImportPreview input={name} file={file} outcome={outcome} />}
    </>
  );
}

export function ImportPage(): VNode {
  const { outline } = useLibrary();
  const [imported, setImported] = useState<ImportSubject>();
  const files = outline.files.filter(({ name }) => maintenanceOf(outline, name, 'add'));
  return (
    <>
      <ManagingHead title={words.title} about={words.about} />
      {files.length === 0 && <Empty title={words.nowhere} />}
      {imported && <Imported {...imported} onAnother={() => setImported(undefined)} />}
      {!imported && files.length > 0 && <ImportForm files={files} onImported={setImported} />}
    </>
  );
}
