import type { NodeInfo } from '@ninelives/core/inspect';
import { useMemo, useRef, useState, type KeyboardEvent } from 'react';
import { CopyButton } from './copy-button.js';
import { Explanation, Members } from './explanation.js';
import { applyFilter, matcherFor } from './filter.js';
import type { Box } from './graph/diagram.js';
import { fold } from './graph/fold.js';
import { GraphView } from './graph/graph-view.js';
import type { Monitor, Reading } from './monitor.js';
import { fullName } from './names.js';
import { Timeline } from './timeline.js';
import { useSelection } from './use-selection.js';
import { ShortenerContext, useShortener } from './use-shortener.js';
import { count } from './words.js';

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
  const detailsRef = useRef<HTMLElement>(null);

  const node = selection?.node && byId.get(selection.node.id);
  const selectedId = node ? diagram.boxOf.get(node.id) : selection?.box;
  const folded = diagram.boxes.find(({ id }) => id === selection?.box);
  const title = selection?.node ? fullName(selection.node) : folded?.folded;

  function toggle({ id, members, folded }: Box) {
    if (id === selectedId) select(undefined);
    else select(folded === undefined ? { node: members[0] } : { box: id });
  }

  /** The name that was clicked is about to go, and the focus must not go with it. */
  function pick(node: NodeInfo) {
    select({ node });
    detailsRef.current!.focus();
    detailsRef.current!.scrollTop = 0;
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
          aria-label="Filter by name"
          placeholder="Filter by name"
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
          <p className="empty muted">{nodes.length ? 'No name matches.' : 'Nothing is alive.'}</p>
        )}
      </div>

      <div className="side" onKeyDown={onKeyDown}>
        <section ref={detailsRef} className="details" aria-label="Why it is alive" tabIndex={0}>
          <h3 aria-live="polite">{title ? <code>{title}</code> : 'Why is it alive?'}</h3>
          {!title && <p className="muted">Select a node to see what holds it.</p>}
          {selection?.node && !node && <p className="muted">It has ended.</p>}
          {folded && <Members members={folded.members} time={time} onPick={pick} />}
          {node && (
            <Explanation
              {...{ node, chains, time }}
              pins={(node.pinnedBy ?? []).map((id) => byId.get(id)!)}
              onPick={pick}
            />
          )}
        </section>
        <Timeline entries={entries} matches={matches} />
      </div>
    </ShortenerContext.Provider>
  );
}
