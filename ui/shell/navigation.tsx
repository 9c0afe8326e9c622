/** The list of pages down the side. */
import type { VNode } from 'preact';
import type { Outline } from '../../runtime/views/outline-views.js';
import { Icon, type IconName } from '../parts/icons.js';
import { preference, setPreference } from '../parts/preferences.js';
import { shellWords as words } from '../words/shell.js';
import { addresses, readAddress, type Address } from './addresses.js';
import { tasksOf } from './outline.js';
import { Link, useRouter } from './router.js';

export interface NavigationEntry {
  readonly label: string;
  readonly to: string;
  readonly icon?: IconName;
  /** The heading that it is listed under. */
  readonly group?: string;
  /** It is left out of the list, and found by the one box. */
  readonly isUnlisted?: boolean;
}

/** A definition puts the day's work first. Those lately used at this desk are listed too, and the home page has the rest. */
const firstTasksListed = 6;
const laterTasksListed = 3;

/** The names of the tasks to list, counting the one that is open as used. */
function listedTasks(outline: Outline, { section, parts }: Address): string[] {
  const names = tasksOf(outline).map(({ name }) => name);
  const later = names.length > firstTasksListed + laterTasksListed ? names.slice(firstTasksListed) : [];
  const remembered = `tasks-${outline.system}`;
  const used = [section === 'do' ? parts[0] : '', ...(preference(remembered) ?? '').split(' ')];
  const lately = [...new Set(used)].filter((name) => later.includes(name)).slice(0, laterTasksListed);
  if (lately.length > 0) setPreference(remembered, lately.join(' '));
  return names.filter((name) => !later.includes(name) || lately.includes(name));
}

export function entriesOf(outline: Outline, address: Address): NavigationEntry[] {
  const tasks = tasksOf(outline);
  const listed = listedTasks(outline, address);
  return [
    { label: words.home, to: addresses.home, icon: 'home' },
    ...(outline.reports.length > 0 ? [{ label: words.reports, to: addresses.reports, icon: 'report' } as const] : []),
    ...(outline.maySeeHistory ? [{ label: words.history, to: addresses.history, icon: 'history' } as const] : []),
    ...tasks.map(({ name, label }) => ({
      label,
      to: addresses.task(name),
      group: words.tasks,
      isUnlisted: !listed.includes(name),
    })),
    ...outline.files.map(({ name, label, header }) => ({
      label,
      to: addresses.table(name),
      group: words.records,
      isUnlisted: outline.files.some((file) => file.name === header),
    })),
    ...outline.reports.map(({ name, label }) => ({
      label,
      to: addresses.report(name),
      group: words.reports,
      isUnlisted: true,
    })),
  ];
}

function leadsTo({ to }: NavigationEntry, address: Address): boolean {
  const { section, parts } = readAddress(to);
  return section === address.section && parts.every((part, at) => part === address.parts[at]);
}

export function Navigation({ entries }: { entries: readonly NavigationEntry[] }): VNode {
  const { address } = useRouter();
  const listed = entries.filter(({ isUnlisted }) => !isUnlisted);
  const current = listed.findLast((entry) => leadsTo(entry, address));
  return (
    <nav aria-label={words.navigation}>
      {[...new Set(listed.map(({ group }) => group))].map((group) => (
        <div key={group ?? ''}>
          {group && <p class="group">{group}</p>}
          <ul aria-label={group}>
            {listed
              .filter((entry) => entry.group === group)
              .map((entry) => (
                <li key={entry.to}>
                  <Link to={entry.to} aria-current={entry === current ? 'page' : undefined}>
                    {entry.icon && <Icon name={entry.icon} />}
                    <span>{entry.label}</span>
                  </Link>
                </li>
              ))}
          </ul>
        </div>
      ))}
    </nav>
  );
}
