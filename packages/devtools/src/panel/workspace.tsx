import { useMemo, useState, type KeyboardEvent } from 'react';
import type { Box } from '../diagram/diagram.js';
import { fold } from '../diagram/fold.js';
import { GraphView } from '../graph/graph-view.js';
import { applyFilter, matcherFor } from '../readings/filter.js';
import type { Monitor, Reading } from '../readings/monitor.js';
import { useSelection } from '../readings/use-selection.js';
import { ShortenerContext, useShortener } from '../readings/use-shortener.js';
import { Details } from '../sidebar/details.js';
import { Timeline } from '../sidebar/timeline.js';
import { count } from '../wording/words.js';
import { CopyButton } from './copy-button.js';

/** The inside of the open panel. */
export function Workspace({ monitor, reading }: { monitor: Monitor; reading: Reading }) {
  const { nodes, entries, time } = reading;
  const [filter, setFilter] = useState('');
  const byId = useMemo(() => new Map(nodes.map((node) => [node.id, node])), [nodes]);
  const shorten = useShortener(reading);
  const matches = useMemo(() => matcherFor(filter, shorten), [filter, shorten]);
  const shown = useMemo(() => applyFilter(nodes, matches), [nodes, matches]);
  const { selection, select, chains, apart } = useSelection(monitor, byId);
  const diagram = useMemo(() => fold(shown, byId, apart), [shown, byId, apart]);
  const selectedId = selection?.node ? diagram.boxOf.get(selection.node.id) : selection?.box;

  function toggle({ id, members, folded }: Box) {
    if (id === selectedId) select(undefined);
    else select(folded === undefined ? { node: members[0] } : { box: id });
  }

  function onKeyDown({ key }: KeyboardEvent) {
    if (key === 'Escape') select(undefined);
  }

  return (
    <ShortenerContext.Provider value={shorten}>
      <div className="tools">
        <span className="muted total">
          {shown !== nodes && `${shown.length.toLocaleString('en')} of `}
          {count(nodes.length, 'node')}
        </span>
        <input
          type="search"
          aria-label="Filter by name or mark"
          placeholder="Filter by name or mark"
          spellCheck={false}
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
        />
        <CopyButton nodes={shown} />
      </div>

      <div className="graph" onKeyDown={onKeyDown}>
        <GraphView
          {...{ diagram, filter, matches, time, chains }}
          selected={selectedId}
          onSelect={toggle}
        />
        {!shown.length && (
          <p className="empty muted">{nodes.length ? 'Nothing matches.' : 'Nothing is alive.'}</p>
        )}
      </div>

      <div className="side" onKeyDown={onKeyDown}>
        <Details
          {...{ byId, chains, time }}
          selected={selection?.node}
          box={diagram.boxes.find(({ id }) => id === selection?.box)}
          onPick={(node) => select({ node })}
          onInvalidate={(id) => monitor.invalidate(id)}
        />
        <Timeline entries={entries} matches={matches} />
      </div>
    </ShortenerContext.Provider>
  );
}
