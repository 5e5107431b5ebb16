import { memo } from 'react';
import type { Matcher } from '../readings/filter.js';
import type { Entry } from '../readings/history.js';
import { clockTime, duration } from '../wording/words.js';
import { NodeName } from './node-name.js';

interface Props {
  entries: readonly Entry[];
  matches: Matcher;
}

export const Timeline = /* @__PURE__ */ memo(function Timeline({ entries, matches }: Props) {
  const shown = entries.filter(matches.entry);
  const wasted = shown.filter((entry) => entry.wasted).length;
  return (
    <section className="timeline" aria-label="Timeline" tabIndex={0}>
      <h3>
        Timeline <span className="muted">{wasted > 0 && `${wasted} wasted`}</span>
      </h3>
      {!shown.length && (
        <p className="muted">What is created, replaced or disposed appears here.</p>
      )}
      <ol>
        {shown.map((entry, index) => (
          <Row
            key={entry.serial}
            entry={entry}
            showsTime={!inSameSecond(entry, shown[index - 1])}
          />
        ))}
      </ol>
    </section>
  );
});

const inSameSecond = (a: Entry, b: Entry | undefined) =>
  b !== undefined && Math.floor(a.time / 1000) === Math.floor(b.time / 1000);

const Row = /* @__PURE__ */ memo(function Row(props: { entry: Entry; showsTime: boolean }) {
  const { entry, showsTime } = props;
  return (
    <li>
      {showsTime && <time className="muted">{clockTime(entry.time)}</time>}{' '}
      <span className={entry.type}>{entry.type}</span> <NodeName node={entry.node} />{' '}
      {entry.wasted && (
        <span className="tag" title="Built for a render that never committed">
          wasted
        </span>
      )}{' '}
      {entry.deed && <span className="tag">{entry.deed}</span>}
      <span className="muted took">{entry.duration !== undefined && duration(entry.duration)}</span>
      {entry.cause && entry.cause.id !== entry.node.id && (
        <p className="muted">
          {entry.type === 'evicted' ? ' with ' : ' from '}
          <NodeName node={entry.cause} />
        </p>
      )}
      {entry.error !== undefined && <p className="failed"> {entry.error}</p>}
    </li>
  );
});
