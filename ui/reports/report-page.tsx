/** One report: its parameters, its first pages as they will print, and the means to print or save all of it. */
import { createContext, type VNode } from 'preact';
import { useContext, useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ReportOutline } from '../../runtime/views/outline-views.js';
import { FieldInput } from '../forms/field-input.js';
import { faultIn, lackingIn, only, sentValues, type Inputs } from '../forms/inputs.js';
import { settleInputs } from '../forms/typed-keys.js';
import { Icon } from '../parts/icons.js';
import { Menu } from '../parts/menu.js';
import { PageHead } from '../parts/page-head.js';
import { Empty, Notice } from '../parts/parts.js';
import { printReport, showSheets } from '../parts/print.js';
import { messageOf } from '../parts/use-answer.js';
import { useSaving } from '../parts/use-saving.js';
import { addresses } from '../shell/addresses.js';
import { useKey } from '../shell/keyboard.js';
import { useLibrary } from '../shell/library.js';
import { Link, useRouter } from '../shell/router.js';
import { useFollowed } from '../shell/use-followed.js';
import { commonWords } from '../words/common.js';
import { formWords } from '../words/forms.js';
import { reportWords as words } from '../words/reports.js';

const firstPages = 3;
const mostPages = 192;
const pauseMilliseconds = 400;

/** Parameters to start with, by the name of their report. An example's demonstration has them. */
export type ReportPresets = readonly { readonly name: string; readonly with?: Readonly<Record<string, unknown>> }[];

export const PresetContext = createContext<ReportPresets>([]);

/** What `text` was when it last stopped changing. A report is too much work to make for every key. */
function usePaused(text: string): string {
  const [paused, setPaused] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setPaused(text), pauseMilliseconds);
    return () => clearTimeout(timer);
  }, [text]);
  return paused;
}

function Sheets({ html }: { html: string }): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { style } = holder.current!;
    style.zoom = '1';
    const width = showSheets(holder.current!, html);
    const fitting = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width > 0) style.zoom = String(Math.min(1, contentRect.width / width));
    });
    // The frame's own height follows the zoom, so it is a flat ruler that is watched.
    fitting.observe(frame.current!.firstElementChild!);
    return () => fitting.disconnect();
  }, [html]);
  return (
    <div ref={frame} class="sheets" role="region" aria-label={words.preview}>
      <div />
      <div ref={holder} />
    </div>
  );
}

export function ReportPage({ report: { name, label, doc, parameters } }: { report: ReportOutline }): VNode {
  const { views, outline } = useLibrary();
  const { address, rewrite } = useRouter();
  const preset = Object.entries(useContext(PresetContext).find((each) => each.name === name)?.with ?? {});
  const [inputs, setInputs] = useState<Inputs>({
    ...Object.fromEntries(preset.map(([parameter, value]) => [parameter, String(value)])),
    ...address.query,
  });
  const [typed, setTyped] = useState<ReadonlySet<string>>(new Set());
  const [pages, setPages] = useState(firstPages);
  const [printing, setPrinting] = useState<{ readonly isBusy?: boolean; readonly error?: string }>({});
  const saving = useSaving();
  const lacking = lackingIn(parameters, inputs);

  async function given(): Promise<Record<string, unknown>> {
    const settled = await settleInputs(views, outline, parameters, inputs, typed);
    if (settled.unclear) throw new Error(`${settled.unclear}: ${formWords.chooseWhich}`);
    return sentValues(parameters, settled.inputs, outline.today);
  }

  const asked = usePaused(JSON.stringify([inputs, [...typed]]));
  const { value, error, busy } = useFollowed([asked, pages], async () =>
    lacking.length > 0 ? undefined : views.report({ name, with: await given(), format: 'html', pages }),
  );
  const [culprit, fault] = faultIn(error ?? '', parameters);

  async function print(): Promise<void> {
    if (printing.isBusy || lacking.length > 0) return;
    setPrinting({ isBusy: true });
    try {
      printReport((await views.report({ name, with: await given(), format: 'html' })).content);
      setPrinting({});
    } catch (failure) {
      setPrinting({ error: messageOf(failure) });
    }
  }
  // The browser's own way would print only the pages that are shown.
  useKey('Control+p', () => void print());

  const failure = printing.error ?? saving.error ?? (culprit ? undefined : error);
  return (
    <>
      <PageHead above={<Link to={addresses.reports}>{words.title}</Link>} title={label} about={doc}>
        <button type="button" class="primary" disabled={lacking.length > 0} aria-busy={printing.isBusy} onClick={print}>
          <Icon name="print" /> {words.print}
        </button>
        <Menu label={words.saveAs} icon="download" isBusy={saving.isBusy}>
          {outline.reportFormats.map((format) => (
            <button
              key={format}
              type="button"
              disabled={lacking.length > 0}
              onClick={() => saving.save(given().then((values) => views.report({ name, with: values, format })))}
            >
              {words.formats[format]}
            </button>
          ))}
        </Menu>
      </PageHead>
      {parameters.length > 0 && (
        <div class="card fields parameters">
          {parameters.map((field) => (
            <FieldInput
              key={field.name}
              field={field}
              fields={parameters}
              inputs={inputs}
              isTyped={typed.has(field.name)}
              error={field === culprit ? fault : undefined}
              onChange={(text, how) => {
                const entered = { ...inputs, [field.name]: text };
                const others = [...typed].filter((each) => each !== field.name);
                setInputs(entered);
                setTyped(new Set(how === 'typed' ? [...others, field.name] : others));
                rewrite(addresses.report(name, only(entered)));
              }}
            />
          ))}
        </div>
      )}
      {failure && <Notice tone="bad">{failure}</Notice>}
      {!!saving.warnings?.length && <Notice tone="wary">{saving.warnings.join('\n')}</Notice>}
      {lacking.length > 0 && <Empty title={words.give(lacking.map((each) => each.label))} />}
      {busy && !value && lacking.length === 0 && <Empty title={commonWords.loading} />}
      {value && <Sheets html={value.content} />}
      {value?.complete === false && (
        <p class="empty">
          {words.onlyFirst(pages)}{' '}
          {pages < mostPages && (
            <button type="button" class="link" onClick={() => setPages(pages * 4)}>
              {words.more}
            </button>
          )}
        </p>
      )}
    </>
  );
}
