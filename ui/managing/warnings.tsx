/** What must not wait until someone happens to look. Each is left off the page that tells of it in full. */
import type { VNode } from 'preact';
import { servedAddresses, servedSections } from '../served/served-addresses.js';
import { useLibrary } from '../shell/library.js';
import { labelIn } from '../shell/outline.js';
import { Link, useRouter } from '../shell/router.js';
import { localDate } from '../words/locale.js';
import { backupWords, definitionWords, managingWords, printoutWords } from '../words/managing.js';
import { useStatus } from './status.js';

interface WarningProps {
  readonly tone: 'wary' | 'bad';
  readonly headline: string;
  readonly advice?: string;
  /** The parts of the address of the page that says more, if this person may see it. */
  readonly page?: readonly string[];
  readonly link?: string;
}

function Warning({ tone, headline, advice, page, link = managingWords.seeWhy }: WarningProps): VNode | null {
  const { section, parts } = useRouter().address;
  if (page && section === servedSections.managing && parts[0] === page[0]) return null;
  return (
    <p class={`notice ${tone}`} role="status">
      <span>
        <strong>{headline}</strong> {advice} {page && <Link to={servedAddresses.managing(...page)}>{link}</Link>}
      </span>
    </p>
  );
}

export function Warnings(): VNode {
  const { backups, areBackupsFailing, definition, daily } = useStatus();
  const { transactions } = useLibrary().outline;
  const failure = daily?.printouts.find(({ kind, collected }) => kind === 'failure' && !collected);
  const { oldOneRuns } = definitionWords;
  return (
    <>
      {areBackupsFailing && (
        <Warning
          tone="bad"
          headline={backupWords.failing}
          advice={backupWords.failingAdvice}
          page={backups ? ['backups'] : undefined}
        />
      )}
      {definition?.state === 'unusable' && (
        <Warning tone="wary" headline={definitionWords.unusable} advice={oldOneRuns} page={['definition']} />
      )}
      {definition?.state === 'needs migration' && (
        <Warning
          tone="wary"
          headline={definitionWords.waiting}
          advice={oldOneRuns}
          page={['definition']}
          link={definitionWords.seePlan}
        />
      )}
      {failure && (
        <Warning
          tone="wary"
          headline={printoutWords.failed(labelIn(transactions, failure.name), localDate(failure.day))}
          page={['printouts', String(failure.id)]}
        />
      )}
    </>
  );
}
