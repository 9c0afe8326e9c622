/** Previews of reports, a few pages at a time, and their files. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ReportFormat } from '../runtime/printing/format-names.js';
import type { ReportOutline } from '../runtime/views/outline-views.js';
import { labelIn, useShared } from './context.js';
import { FieldInput, inputIn, type Inputs } from './field-input.js';
import { Choice, Empty, Notice } from './parts/parts.js';
import { saveFile } from './parts/save-file.js';
import { messageOf, useAnswer } from './parts/use-answer.js';

const firstPages = 3;
const mostPages = 768;

/** Parameters to start with, by the name of their report. */
export type ReportPresets = readonly { readonly name: string; readonly with?: Readonly<Record<string, unknown>> }[];

function Preview({ report, preset, chooser }: { report: ReportOutline; preset: Inputs; chooser: VNode }): VNode {
  const { views, outline, revision } = useShared();
  const { name, doc, parameters, columns } = report;
  const [inputs, setInputs] = useState(preset);
  const [pages, setPages] = useState(firstPages);
  const [saving, setSaving] = useState<{ format?: ReportFormat; error?: string; warning?: string }>({});
  const given = Object.fromEntries(parameters.map((each) => [each.name, inputIn(inputs, each.name)]));
  const lacking = parameters.filter((each) => !each.optional && given[each.name].trim() === '');
  const { value, error } = useAnswer([revision, given, pages], () =>
    lacking.length > 0 ? undefined : views.report({ name, with: given, format: 'text', pages }),
  );
  const errorAt = (parameter: string): string | undefined => error?.split(`${name}, parameter ${parameter}: `).at(1);

  async function save(format: ReportFormat): Promise<void> {
    setSaving({ format });
    try {
      const { fileName, content, mediaType, warnings } = await views.report({ name, with: given, format });
      saveFile(
        fileName,
        format === 'pdf' ? Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0)) : content,
        mediaType,
      );
      setSaving({ warning: warnings.join('\n') });
    } catch (failure) {
      setSaving({ error: messageOf(failure) });
    }
  }

  return (
    <div class="stack">
      <div class="toolbar">
        {chooser}
        <span class="quiet last">Save as</span>
        <div class="choice">
          {outline.reportFormats.map((format) => (
            <button
              key={format}
              type="button"
              aria-busy={saving.format === format}
              disabled={!value}
              onClick={() => save(format)}
            >
              {format === 'text' ? 'Text' : format.toUpperCase()}
            </button>
          ))}
        </div>
      </div>
      {doc && <p class="quiet">{doc}</p>}
      {parameters.length > 0 && (
        <div class="fields">
          {parameters.map((field) => (
            <FieldInput
              key={field.name}
              field={field}
              inputs={inputs}
              error={errorAt(field.name)}
              onChange={(text) => setInputs({ ...inputs, [field.name]: text })}
            />
          ))}
        </div>
      )}
      {saving.warning && <Notice tone="wary">{saving.warning}</Notice>}
      {saving.error && <Notice tone="bad">{saving.error}</Notice>}
      {error && !parameters.some((each) => errorAt(each.name)) && <Notice tone="bad">{error}</Notice>}
      {lacking.length > 0 && <Empty title={`Give ${lacking.map((each) => each.label).join(' and ')} to see it`} />}
      {value && (
        <div class="sheets" style={{ '--columns': columns }}>
          {value.content.split('\f').map((page, at) => (
            <pre key={at} role="group" aria-label={`Page ${at + 1}`}>
              {page}
            </pre>
          ))}
          {!value.complete && (
            <button type="button" disabled={pages >= mostPages} onClick={() => setPages(pages * 4)}>
              {pages < mostPages ? 'Show more pages' : 'Save it to see the rest'}
            </button>
          )}
        </div>
      )}
    </div>
  );
}

export function Reports({ presets = [] }: { presets?: ReportPresets }): VNode {
  const { reports } = useShared().outline;
  const [name, setName] = useState(presets.at(0)?.name);
  const report = reports.find((each) => each.name === name) ?? reports.at(0);
  if (!report) return <Empty title="There are no reports">Each report is shown here as it would print.</Empty>;
  const preset = Object.entries(presets.find((each) => each.name === report.name)?.with ?? {});
  return (
    <Preview
      key={report.name}
      report={report}
      preset={Object.fromEntries(preset.map(([parameter, value]) => [parameter, String(value)]))}
      chooser={
        <Choice
          label="Report"
          options={reports.map((each) => each.name)}
          wording={(each) => labelIn(reports, each)}
          value={report.name}
          onChange={setName}
        />
      }
    />
  );
}
