import type { Curve } from '../layout/curves.js';
import type { Layout } from '../layout/layout.js';

/** From back to front: any arrow, one on a selected node's chains, one of the box in hand. */
const LOOKS = ['plain', 'lit', 'own'] as const;

const ARROWHEAD = {
  markerWidth: 6,
  markerHeight: 6,
  markerUnits: 'userSpaceOnUse',
  orient: 'auto',
};

export const arrowId = (from: string | undefined, to: string) => `${from}\n${to}`;

interface Props {
  layout: Layout;
  /** The ids of the boxes and arrows on a selected node's chains. */
  lit: ReadonlySet<string>;
  /** The arrows of the box that has the pointer or the focus. */
  own: readonly Curve[];
}

export function Arrows({ layout: { width, height, curves }, lit, own }: Props) {
  function lookOf(curve: Curve) {
    if (own.includes(curve)) return 'own';
    if (lit.has(arrowId(curve.from, curve.to))) return 'lit';
    return curve.implied ? undefined : 'plain';
  }

  return (
    <svg width={width} height={height} aria-hidden>
      {LOOKS.map((look) => (
        <g key={look} className={look} data-faint={look === 'plain' && lit.size + own.length > 0}>
          <marker id={look} viewBox="0 0 6 6" refX="6" refY="3" {...ARROWHEAD}>
            <polygon points="0,0 6,3 0,6" />
          </marker>
          <g markerEnd={`url(#${look})`}>
            {curves
              .filter((curve) => lookOf(curve) === look)
              .map(({ from, to, path }) => (
                <path key={arrowId(from, to)} d={path} />
              ))}
          </g>
        </g>
      ))}
    </svg>
  );
}
