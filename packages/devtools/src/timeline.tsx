import { memo } from 'react';
import { matches } from './filter.js';
import type { Entry } from './history.js';
import { clockTime, duration, fullName } from './words.js';

interface Props {
  entries: readonly Entry[];
  filter: string;
}

export const Timeline = /* @__PURE__ */ memo(function Timeline({ entries, filter }: Props) {
  const shown = entries.filter(({ node }) => matches(node, filter));
  const wasted = shown.filter((entry) => entry.wasted).length;
  return (
    <section className="timeline" aria-label="Timeline" tabIndex={0}>
      <h3>
        Timeline <span className="muted">{wasted > 0 && `${wasted} wasted`}</span>
      </h3>
      {!shown.length && <p className="muted">Creations, disposals and failures appear here.</p>}
      <ol>
        {shown.map((entry) => (
          <Row key={entry.serial} entry={entry} />
        ))}
      </ol>
    </section>
  );
});

const Row = /* @__PURE__ */ memo(function Row({ entry }: { entry: Entry }) {
  const name = fullName(entry.node);
  return (
    <li>
      <time className="muted">{clockTime(entry.time)}</time>{' '}
      <span className={entry.type}>{entry.type}</span>{' '}
      <span className="name" data-kind={entry.node.kind} title={name}>
        {name}
      </span>{' '}
      {entry.wasted && (
        <span className="tag" title="Built for a render that never committed">
          wasted
        </span>
      )}{' '}
      <span className="muted took">{entry.duration !== undefined && duration(entry.duration)}</span>
      {entry.error !== undefined && <p className="failed"> {entry.error}</p>}
    </li>
  );
});
