/** All that the library offers, on one page. */
import type { VNode } from 'preact';
import type { FileOutline } from '../../runtime/views/outline-views.js';
import { Icon } from '../parts/icons.js';
import { PageHead } from '../parts/page-head.js';
import { Empty } from '../parts/parts.js';
import { localNumber, localWeekdayAndDate } from '../words/locale.js';
import { shellWords as words } from '../words/shell.js';
import { addresses } from '../shell/addresses.js';
import { useLibrary } from '../shell/library.js';
import { maintenanceOf, systemLabel, tasksOf } from '../shell/outline.js';
import { Link } from '../shell/router.js';
import { useFollowed } from '../shell/use-followed.js';

function FileRow({ file: { name, label } }: { file: FileOutline }): VNode {
  const { views, outline } = useLibrary();
  const count = useFollowed(name, () => views.count({ file: name })).value?.count;
  return (
    <li>
      <Link to={addresses.table(name)}>{label}</Link>
      <span class="quiet">{count !== undefined && localNumber(count)}</span>
      {maintenanceOf(outline, name, 'add') && (
        <Link class="add" to={addresses.newRecord(name)} aria-label={words.addTo(label)} title={words.addTo(label)}>
          <Icon name="add" />
        </Link>
      )}
    </li>
  );
}

/** The rest of a definition's opening comment is for those who edit it. */
function firstSentence(text: string | undefined): string | undefined {
  return text?.split(/(?<=[.?!])\s/)[0];
}

export function HomePage(): VNode {
  const { outline } = useLibrary();
  const { doc, today, files, reports } = outline;
  const tasks = tasksOf(outline);
  return (
    <>
      <PageHead title={systemLabel(outline)} above={localWeekdayAndDate(today)} about={firstSentence(doc)} />
      {tasks.length + files.length + reports.length === 0 && <Empty title={words.nothingOffered} />}
      <div class="home">
        {tasks.length > 0 && (
          <section class="tasks">
            <h2>{words.tasks}</h2>
            <ul class="tiles">
              {tasks.map(({ name, label, inputs }) => (
                <li key={name}>
                  <Link to={addresses.task(name)}>
                    <strong>{label}</strong>{' '}
                    <span>{inputs.flatMap((input) => (input.optional ? [] : input.label)).join(' · ')}</span>
                  </Link>
                </li>
              ))}
            </ul>
          </section>
        )}
        {files.length > 0 && (
          <section>
            <h2>{words.records}</h2>
            <ul class="card rows">
              {files.map((file) => (
                <FileRow key={file.name} file={file} />
              ))}
            </ul>
          </section>
        )}
        {reports.length > 0 && (
          <section>
            <h2>{words.reports}</h2>
            <ul class="card rows">
              {reports.map(({ name, label }) => (
                <li key={name}>
                  <Link to={addresses.report(name)}>{label}</Link>
                </li>
              ))}
            </ul>
          </section>
        )}
      </div>
    </>
  );
}
