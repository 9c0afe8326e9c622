import type { VNode } from 'preact';
import { NoPage, PageHead } from '../parts/page-head.js';
import { Empty } from '../parts/parts.js';
import { addresses } from '../shell/addresses.js';
import { useLibrary } from '../shell/library.js';
import { named } from '../shell/outline.js';
import { Link, useRouter } from '../shell/router.js';
import { reportWords as words } from '../words/reports.js';
import { ReportPage } from './report-page.js';

/** The list of reports or, where the address names one, that report. */
export function ReportsPage(): VNode {
  const { reports } = useLibrary().outline;
  const name = useRouter().address.parts.at(0);
  const report = named(reports, name);
  if (name !== undefined) return report ? <ReportPage report={report} /> : <NoPage />;
  return (
    <>
      <PageHead title={words.title} />
      {reports.length === 0 && <Empty title={words.none} />}
      <ul class="tiles roomy">
        {reports.map(({ name: each, label, doc }) => (
          <li key={each}>
            <Link to={addresses.report(each)}>
              <strong>{label}</strong> <span>{doc}</span>
            </Link>
          </li>
        ))}
      </ul>
    </>
  );
}
