/** The pages that run the library, each for those who have its duty, and the page that leads to them. */
import type { ComponentType, VNode } from 'preact';
import type { Duty } from '../../runtime/tables/roles.js';
import type { Session } from '../../runtime/views/session.js';
import { Icon, type IconName } from '../parts/icons.js';
import { NoPage, PageHead } from '../parts/page-head.js';
import { servedAddresses } from '../served/served-addresses.js';
import { Link, useRouter } from '../shell/router.js';
import { useGate } from '../signing-in/gate.js';
import { localDatetime } from '../words/locale.js';
import {
  accountWords,
  backupWords,
  definitionWords,
  exportWords,
  importWords,
  managingWords as words,
  printoutWords,
} from '../words/managing.js';
import { AccountsPage } from './accounts-page.js';
import { BackupsPage } from './backups-page.js';
import { DefinitionPage } from './definition-page.js';
import { ExportPage } from './export-page.js';
import { ImportPage } from './import-page.js';
import { PrintoutsPage } from './printouts-page.js';
import { useStatus, type SharedStatus } from './status.js';

/** What a page's card says, and how urgently. */
type Summary = readonly [text: string | undefined, tone?: 'wary' | 'bad'];

interface ManagedPage {
  /** Of its address. */
  readonly part: string;
  readonly duty: Duty;
  readonly title: string;
  readonly icon: IconName;
  readonly Page: ComponentType;
  summary(status: SharedStatus, session: Session): Summary;
}

const pages: readonly ManagedPage[] = [
  {
    part: 'import',
    duty: 'import',
    title: importWords.title,
    icon: 'import',
    Page: ImportPage,
    summary: () => [importWords.summary],
  },
  {
    part: 'export',
    duty: 'export',
    title: exportWords.title,
    icon: 'download',
    Page: ExportPage,
    summary: () => [exportWords.summary],
  },
  {
    part: 'printouts',
    duty: 'printouts',
    title: printoutWords.title,
    icon: 'print',
    Page: PrintoutsPage,
    summary({ daily }) {
      if (daily?.work.length === 0 && daily.printouts.length === 0) return [`${printoutWords.noWork}.`];
      return [daily && printoutWords.waiting(daily.printouts.filter(({ collected }) => !collected).length)];
    },
  },
  {
    part: 'backups',
    duty: 'backups',
    title: backupWords.title,
    icon: 'history',
    Page: BackupsPage,
    summary({ backups, isOnDatabase }) {
      if (isOnDatabase) return [backupWords.byDatabase];
      if (backups === null) return [`${backupWords.none}.`, 'wary'];
      if (backups?.warning) return [backupWords.failing, 'bad'];
      return [backups?.lastBackup && backupWords.lastAt(localDatetime(backups.lastBackup))];
    },
  },
  {
    part: 'accounts',
    duty: 'accounts',
    title: accountWords.title,
    icon: 'person',
    Page: AccountsPage,
    summary: (_, { access }) => (access === 'open' ? [accountWords.noneOpen, 'wary'] : [accountWords.about]),
  },
  {
    part: 'definition',
    duty: 'migrate',
    title: definitionWords.title,
    icon: 'edit',
    Page: DefinitionPage,
    summary({ definition }) {
      if (definition?.state === 'unusable') return [definitionWords.unusable, 'bad'];
      if (definition?.state === 'needs migration') return [definitionWords.waiting, 'wary'];
      return [definition && definitionWords.running];
    },
  },
];

export function pagesFor({ duties }: Session): ManagedPage[] {
  return pages.filter(({ duty }) => duties.includes(duty));
}

function Overview(): VNode {
  const { session } = useGate();
  const status = useStatus();
  return (
    <>
      <PageHead title={words.title} />
      <ul class="managing-cards">
        {pagesFor(session).map((page) => {
          const [text, tone = ''] = page.summary(status, session);
          return (
            <li key={page.part} class={`card ${tone}`}>
              <Icon name={page.icon} />
              <Link to={servedAddresses.managing(page.part)}>{page.title}</Link>
              <p>{text}</p>
            </li>
          );
        })}
      </ul>
    </>
  );
}

export function ManagingPage(): VNode {
  const allowed = pagesFor(useGate().session);
  const [part] = useRouter().address.parts;
  const page = pages.find((each) => each.part === part);
  if (part !== undefined && !page) return <NoPage />;
  if (page ? !allowed.includes(page) : allowed.length === 0)
    return <PageHead title={words.notAllowed} about={words.notAllowedAdvice} />;
  return <div class="managing">{page ? <page.Page /> : <Overview />}</div>;
}
