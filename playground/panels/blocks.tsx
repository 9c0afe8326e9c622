/** The store's insides: additions that wait in front, and sorted runs of blocks behind them. */
import type { TargetedKeyboardEvent, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { BlockPicture, RunPicture } from '../../runtime/storage/blocks/inspect.js';
import { counted } from '../../runtime/wording.js';
import type { StoredEntry, StoreMap } from '../engine/store-map.js';
import { useLibrary } from '../../ui/shell/library.js';
import { Notice, Table } from '../../ui/parts/parts.js';
import { messageOf, useAnswer } from '../../ui/parts/use-answer.js';
import type { CallEngine } from '../workers/remote-engine.js';

/** With no more than this in a run, each block has room for words. */
const mostLabelledBlocks = 24;

function blockName({ number, span }: BlockPicture): string {
  return span > 1 ? `Blocks ${number}–${number + span - 1}` : `Block ${number}`;
}

function blockText(block: BlockPicture): string {
  return `${blockName(block)}, ${Math.round(100 * block.fill)}% full`;
}

function Entries({ label, entries }: { label: string; entries: readonly StoredEntry[] }): VNode {
  return (
    <Table label={label} class="entries">
      <tbody>
        {entries.map(({ kind, text, bytes, isDeletion }, at) => (
          <tr key={at} data-kind={kind}>
            <td>
              <i /> {kind}
            </td>
            <td>{text}</td>
            <td class="number">{isDeletion ? 'deleted' : counted(bytes, 'byte')}</td>
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

function Block({ engine, run, block }: { engine: CallEngine; run: string; block: BlockPicture }): VNode {
  const { number, fill } = block;
  const { value: entries = [] } = useAnswer([useLibrary().revision, number], () => engine('block', { run, number }));
  return (
    <>
      <h3>
        {blockText(block)}: {counted(entries.length, 'entry', 'entries')} in key order
      </h3>
      <div class="block-strip" aria-hidden="true">
        <div style={{ width: `${100 * fill}%` }}>
          {entries.map(({ kind, text, bytes }, at) => (
            <i key={at} data-kind={kind} title={text} style={{ flexGrow: bytes }} />
          ))}
        </div>
      </div>
      <Entries key={number} label={`The entries of block ${number}`} entries={entries} />
    </>
  );
}

function Run(props: { engine: CallEngine; run: RunPicture; meanings: StoreMap['meanings'] }): VNode {
  const { engine, run, meanings } = props;
  const { name, tracks, trackCount, blockBytes, entryCount } = run;
  const [chosen, setChosen] = useState<number>();
  const blocks = tracks.flatMap((track) => track.blocks);
  const shown = blocks.find(({ number }) => number === chosen) ?? blocks.at(0);
  const isLabelled = blocks.length <= mostLabelledBlocks;
  const title = `Run ${parseInt(name, 10)}`;

  function step({ key, currentTarget }: TargetedKeyboardEvent<HTMLElement>): void {
    const by = key === 'ArrowLeft' ? -1 : Number(key === 'ArrowRight');
    if (shown && by) currentTarget.querySelectorAll<HTMLElement>('button.block')[blocks.indexOf(shown) + by]?.focus();
  }

  return (
    <section class="card stack tight" aria-label={title} onKeyDown={step}>
      <div class="toolbar">
        <h2>{title}</h2>
        <span class="quiet">
          {counted(entryCount, 'entry', 'entries')} on {counted(trackCount, 'track')}, in blocks of{' '}
          {counted(blockBytes, 'byte')}
        </span>
      </div>
      {tracks.map((track) => (
        <div key={track.firstBlock} class={isLabelled ? 'track labelled' : 'track'}>
          {track.indexBlocks > 0 && (
            <span class="block track-index" title={`The track’s index, in ${counted(track.indexBlocks, 'block')}`}>
              {isLabelled && 'Track index'}
            </span>
          )}
          {track.blocks.map((block) => (
            <button
              key={block.number}
              type="button"
              class="block"
              data-kind={meanings.get(block.base)?.kind}
              title={`${blockText(block)}, from ${meanings.get(block.base)?.text}`}
              aria-pressed={block === shown}
              tabIndex={block === shown ? 0 : -1}
              style={{ '--fill': `${100 * block.fill}%`, '--span': Math.min(block.span, 16) }}
              onClick={() => setChosen(block.number)}
              onFocus={() => setChosen(block.number)}
            >
              {isLabelled && <b>{blockName(block)}</b>}
              {isLabelled && (
                <span>{counted(block.headers + block.details + block.deletions, 'entry', 'entries')}</span>
              )}
            </button>
          ))}
        </div>
      ))}
      {trackCount > tracks.length && <p class="quiet">and {counted(trackCount - tracks.length, 'more track')}</p>}
      {shown && <Block engine={engine} run={name} block={shown} />}
    </section>
  );
}

function Additions({ map: { additions, added, log } }: { map: StoreMap }): VNode {
  const { count } = additions;
  const origin = `from ${counted(log.commits, 'commit')}, kept in a log of ${counted(log.bytes, 'byte')}`;
  return (
    <section class="card stack tight" aria-label="Additions">
      <div class="toolbar">
        <h2>Additions</h2>
        <span class="quiet">
          {count > 0
            ? `${counted(count, 'entry', 'entries')} ${origin}`
            : 'None. What a transaction writes appears here.'}
        </span>
      </div>
      {count > 0 && <Entries label="The additions, in key order" entries={added} />}
      {count > added.length && <p class="quiet">and {counted(count - added.length, 'more entry', 'more entries')}</p>}
    </section>
  );
}

export function Blocks({ engine }: { engine: CallEngine }): VNode {
  const { revision, noteChanges } = useLibrary();
  const { value: map, error } = useAnswer(revision, () => engine('blocks'));
  const [state, setState] = useState<{ busy?: boolean; error?: string }>({});

  async function reorganize(): Promise<void> {
    setState({ busy: true });
    setState({ error: await engine('reorganize').then(() => undefined, messageOf) });
    noteChanges([]);
  }

  return (
    <div class="stack blocks">
      <div class="toolbar">
        <p class="quiet">Changes wait as additions. Reorganizing merges them, and every run, into one sorted run.</p>
        <button type="button" class="primary last" aria-busy={state.busy} onClick={reorganize}>
          Reorganize
        </button>
      </div>
      {(error ?? state.error) && <Notice tone="bad">{error ?? state.error}</Notice>}
      {map && <Additions map={map} />}
      {map?.runs.map((run) => (
        <Run key={run.name} engine={engine} run={run} meanings={map.meanings} />
      ))}
    </div>
  );
}
