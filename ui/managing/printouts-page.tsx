/** What the daily work has left for the staff. */
import type { VNode } from 'preact';
import type { Outline } from '../../runtime/views/outline-views.js';
import type { Printout, PrintoutList, PrintoutText } from '../../runtime/views/printouts.js';
import { Icon } from '../parts/icons.js';
import { PageHead } from '../parts/page-head.js';
import { Empty, Notice } from '../parts/parts.js';
import { printText } from '../parts/print.js';
import { servedAddresses } from '../served/served-addresses.js';
import { useAction } from '../served/use-action.js';
import { NotLoaded, useLoaded } from '../served/use-loaded.js';
import { useLibrary } from '../shell/library.js';
import { labelIn } from '../shell/outline.js';
import { Link, useRouter } from '../shell/router.js';
import { useGate } from '../signing-in/gate.js';
import { commonWords } from '../words/common.js';
import { localDatetime, localWeekdayAndDate } from '../words/locale.js';
import { printoutWords as words } from '../words/managing.js';
import { ManagingHead } from './managing-head.js';
import { useStatus } from './status.js';

function titleOf({ kind, name }: Printout, outline: Outline): string {
  if (kind === 'report') return labelIn(outline.reports, name);
  return (kind === 'answer' ? words.whatItDid : words.notDone)(labelIn(outline.transactions, name));
}

function Standing({ printout: { kind, collected } }: { printout: Printout }): VNode {
  const dealtWith = kind === 'failure' ? words.seen : words.collected;
  if (collected) return <span class="quiet">{dealtWith(localDatetime(collected.at), collected.who)}</span>;
  return kind === 'failure' ? (
    <span class="badge bad">{words.unread}</span>
  ) : (
    <span class="badge good">{words.uncollected}</span>
  );
}

function Days({ daily: { printouts, work } }: { daily: PrintoutList }): VNode {
  const { outline } = useLibrary();
  if (work.length === 0 && printouts.length === 0) return <Empty title={words.noWork}>{words.noWorkAdvice}</Empty>;
  return (
    <>
      <p>{work.map(({ label, next }) => words.next(label, localDatetime(next))).join(' ')}</p>
      {printouts.length === 0 && <Empty title={words.noneYet} />}
      {[...new Set(printouts.map(({ day }) => day))].map((day) => (
        <section key={day} class="printouts">
          <h2>{localWeekdayAndDate(day)}</h2>
          <ul class="card">
            {printouts
              .filter((printout) => printout.day === day)
              .reverse()
              .map((printout) => (
                <li key={printout.id}>
                  <span>
                    <Link to={servedAddresses.managing('printouts', String(printout.id))}>
                      {titleOf(printout, outline)}
                    </Link>
                    {printout.kind === 'report' && <span class="quiet"> · {words.pages(printout.pages)}</span>}
                  </span>
                  <Standing printout={printout} />
                </li>
              ))}
          </ul>
        </section>
      ))}
    </>
  );
}

function OnePrintout({ id }: { id: string }): VNode {
  const { connection } = useGate();
  const { outline } = useLibrary();
  const { refresh } = useStatus();
  const collecting = useAction();
  const path = `printouts/${encodeURIComponent(id)}`;
  const loaded = useLoaded(id, () => connection.ask<PrintoutText>(path));
  const above = <Link to={servedAddresses.managing('printouts')}>{words.title}</Link>;
  if (!loaded.value) {
    return (
      <>
        <ManagingHead title={words.title} />
        <NotLoaded loaded={loaded} />
      </>
    );
  }
  const { printout, text } = loaded.value;
  const isFailure = printout.kind === 'failure';

  function collect(): void {
    if (printout.collected) return;
    collecting.start(async () => {
      await connection.ask(`${path}/collected`, { body: {} });
      loaded.reload();
      refresh();
    });
  }
  function print(): void {
    collect();
    printText(text);
  }
  const about = (
    <>
      {localWeekdayAndDate(printout.day)} · <Standing printout={printout} />
    </>
  );
  return (
    <>
      <PageHead title={titleOf(printout, outline)} above={above} about={about}>
        {!printout.collected && (
          <button type="button" aria-busy={collecting.busy} onClick={collect}>
            {isFailure ? words.acknowledge : words.collect}
          </button>
        )}
        {!isFailure && (
          <button type="button" class="primary" onClick={print}>
            <Icon name="print" />
            {commonWords.print}
          </button>
        )}
      </PageHead>
      {collecting.error && <Notice tone="bad">{collecting.error}</Notice>}
      {isFailure ? (
        <>
          <p class="notice bad">{text}</p>
          <p class="quiet">{words.notTriedAgain}</p>
        </>
      ) : (
        text.split('\f').map((page, at) => (
          <pre key={at} class="card printed-page" role="group" aria-label={words.page(at + 1)} tabIndex={0}>
            {page.trimEnd()}
          </pre>
        ))
      )}
    </>
  );
}

export function PrintoutsPage(): VNode {
  const { daily } = useStatus();
  const id = useRouter().address.parts.at(1);
  if (id !== undefined) return <OnePrintout id={id} />;
  return (
    <>
      <ManagingHead title={words.title} about={words.about} />
      {daily ? <Days daily={daily} /> : <Empty title={commonWords.loading} />}
    </>
  );
}
