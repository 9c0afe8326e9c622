/** The store's insides: additions that wait in front, and sorted runs of blocks behind them. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { BlockPicture, RunPicture } from '../../runtime/storage/blocks/inspect.js';
import type { StoreMap } from '../engine/store-map.js';
import { useShared } from '../views/context.js';
import { Notice, Table } from '../views/parts.js';
import { messageOf, useAnswer } from '../views/use-answer.js';
import { counted } from '../views/wording.js';
import type { CallEngine } from '../workers/remote-engine.js';

/** With no more than this in a run, each block has room for words. */
const mostLabelledBlocks = 24;

function blockText({ number, span, fill, headers, details, deletions }: BlockPicture, first: string): string {
  const name = span > 1 ? `Blocks ${number} to ${number + span - 1}` : `Block ${number}`;
  const kinds = [details > 0 && counted(details, 'detail'), deletions > 0 && counted(deletions, 'deletion')];
  const among = kinds.filter(Boolean).join(' and ');
  const entries = counted(headers + details + deletions, 'entry', 'entries') + (among && `, with ${among}`);
  return `${name}: ${Math.round(100 * fill)}% full, ${entries}. First: ${first}.`;
}

function Run({ run, meanings }: { run: RunPicture; meanings: StoreMap['meanings'] }): VNode {
  const [pointed, setPointed] = useState<number>();
  const { name, tracks, trackCount, blockCount, blockBytes, entryCount } = run;
  const blocks = tracks.flatMap((track) => track.blocks);
  const textOf = (block: BlockPicture): string => blockText(block, meanings.get(block.base)?.text ?? '');
  const shown = blocks.find(({ number }) => number === pointed) ?? blocks.at(0);
  const isLabelled = blockCount <= mostLabelledBlocks;
  return (
    <section class="card stack tight" aria-label={`Run ${name}`}>
      <div class="toolbar">
        <h2>Run {name}</h2>
        <span class="quiet">
          {counted(entryCount, 'entry', 'entries')} in {counted(blockCount, 'block')} of {counted(blockBytes, 'byte')},
          on {counted(trackCount, 'track')}
        </span>
      </div>
      {tracks.map((track) => (
        <div key={track.firstBlock} class={isLabelled ? 'track labelled' : 'track'}>
          {track.blocks.map((block) => (
            <button
              key={block.number}
              type="button"
              class="block"
              data-kind={meanings.get(block.base)?.kind}
              aria-label={textOf(block)}
              aria-pressed={block === shown}
              tabIndex={isLabelled || block === shown ? 0 : -1}
              style={{ '--fill': `${100 * block.fill}%` }}
              onClick={() => setPointed(block.number)}
              onFocus={() => setPointed(block.number)}
              onMouseEnter={() => setPointed(block.number)}
            >
              {isLabelled && <b>Block {block.number}</b>}
              {isLabelled && <span>{meanings.get(block.base)?.text}</span>}
            </button>
          ))}
          {track.indexBlocks > 0 && (
            <span class="block track-index" title={`The track’s index, in ${counted(track.indexBlocks, 'block')}`}>
              {isLabelled && 'Track index'}
            </span>
          )}
        </div>
      ))}
      {trackCount > tracks.length && <p class="quiet">and {counted(trackCount - tracks.length, 'more track')}</p>}
      {shown && <p class="aside">{textOf(shown)}</p>}
    </section>
  );
}

function Additions({ map: { additions, log, meanings } }: { map: StoreMap }): VNode {
  const { count, entries } = additions;
  return (
    <section class="card stack tight" aria-label="Additions">
      <div class="toolbar">
        <h2>Additions</h2>
        <span class="quiet">
          {count === 0
            ? 'None. Run a transaction, and what it writes appears here.'
            : `${counted(count, 'entry', 'entries')} from ${counted(log.commits, 'commit')}, kept in a log of ${counted(log.bytes, 'byte')}`}
        </span>
      </div>
      {count > 0 && (
        <Table label="The additions, in key order" class="short additions">
          <tbody>
            {entries.map(({ key, recordBytes }) => (
              <tr key={key} data-kind={meanings.get(key)?.kind}>
                <td>
                  <i /> {meanings.get(key)?.kind}
                </td>
                <td>{meanings.get(key)?.text}</td>
                <td class="number">{recordBytes === null ? 'deleted' : counted(key.length + recordBytes, 'byte')}</td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
      {count > entries.length && (
        <p class="quiet">and {counted(count - entries.length, 'more entry', 'more entries')}</p>
      )}
    </section>
  );
}

export function Blocks({ engine }: { engine: CallEngine }): VNode {
  const { revision, noteChanges } = useShared();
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
        <Run key={run.name} run={run} meanings={map.meanings} />
      ))}
    </div>
  );
}
