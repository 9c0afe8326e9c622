import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { exportExtensions, type ExportFormatName } from '../../runtime/exchange/format-names.js';
import { Labelled } from '../parts/labelled.js';
import { saveFile } from '../parts/save-file.js';
import { ActionForm } from '../served/action-form.js';
import { useAction } from '../served/use-action.js';
import { useLibrary } from '../shell/library.js';
import { fileNamed } from '../shell/outline.js';
import { useGate } from '../signing-in/gate.js';
import { exportWords as words, formatWords } from '../words/managing.js';
import { ManagingHead } from './managing-head.js';

const usualFormats: readonly ExportFormatName[] = ['xlsx', 'csv', 'tsv', 'jsonl', 'marc', 'marcxml', 'mrk'];

export function ExportPage(): VNode {
  const { connection } = useGate();
  const { outline } = useLibrary();
  const action = useAction();
  const [fileName, setFileName] = useState(outline.files.at(0)?.name ?? '');
  const [chosenFormat, setFormat] = useState<string>('xlsx');
  const [saved, setSaved] = useState<string>();
  const areBookings = fileNamed(outline, fileNamed(outline, fileName)?.header)?.booked === true;
  const formats = areBookings ? [...usualFormats, 'ics' as const] : usualFormats;
  const format = formats.find((each) => each === chosenFormat) ?? formats[0];

  /** The name is the one that an import takes for these records. */
  async function save(): Promise<void> {
    setSaved(undefined);
    const content = await connection.download(`export/${encodeURIComponent(fileName)}?format=${format}`);
    const name = `${fileName}.${exportExtensions[format] ?? format}`;
    saveFile(name, content, content.type);
    setSaved(name);
  }
  return (
    <>
      <ManagingHead title={words.title} about={words.about} />
      <div class="card">
        <ActionForm label={words.title} action={action} onSubmit={save}>
          <div class="fields">
            <Labelled label={words.records}>
              {(attributes) => (
                <select
                  {...attributes}
                  required
                  value={fileName}
                  onChange={(event) => setFileName(event.currentTarget.value)}
                >
                  {outline.files.map(({ name, label }) => (
                    <option key={name} value={name}>
                      {label}
                    </option>
                  ))}
                </select>
              )}
            </Labelled>
            <Labelled label={words.format}>
              {(attributes) => (
                <select {...attributes} value={format} onChange={(event) => setFormat(event.currentTarget.value)}>
                  {formats.map((name) => (
                    <option key={name} value={name}>
                      {formatWords[name]}
                    </option>
                  ))}
                </select>
              )}
            </Labelled>
          </div>
          <div class="toolbar">
            <button type="submit" class="primary" aria-busy={action.busy}>
              {action.busy ? words.running : words.run}
            </button>
            <p role="status">{saved && words.saved(saved)}</p>
          </div>
        </ActionForm>
      </div>
      <p class="quiet">{words.notBackup}</p>
    </>
  );
}
