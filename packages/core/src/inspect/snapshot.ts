import type { Registry } from '@ninelives/api';
import { uses } from '../graph/vertex.js';
import { describerFor } from './describe.js';
import { expiryOf } from './expiry.js';
import { holdersIn, isInstance, isNode, keptBy, reach, stateBehind } from './lifetimes.js';
import type { AnyLifetime } from './lifetimes.js';
import type { InspectedNode, Snapshot } from './node.js';
import { outdatingOf } from './outdating.js';

type Holders = Map<AnyLifetime, AnyLifetime[]>;

/**
 * Lists what is alive in a registry, and who holds each thing. It includes the registry's children,
 * and what it holds of its parent. A newDep with nothing to dispose is no node: its reader has its holds.
 */
export function inspect(registry: Registry): Snapshot {
  const state = stateBehind(registry);
  const describe = describerFor(state);
  const holders = holdersIn(state);
  const pins = findPins([...holders.keys()]);
  const listed = new Set([...holders.keys()].filter(isListed));
  const idsOf = (lifetimes: AnyLifetime[]) => [
    ...new Set(lifetimes.map((one) => describe(one).id)),
  ];

  const nodes = new Map<number, InspectedNode>();
  for (const lifetime of listed) {
    const info = describe(lifetime);
    if (!isNode(lifetime)) {
      // A scope stands for its delegates, and a dep for its refresh.
      if (!nodes.has(info.id))
        nodes.set(info.id, { ...info, state: stateOf(lifetime), holders: [] });
      continue;
    }
    const shown = holders
      .get(lifetime)!
      .filter((holder) => listed.has(holder) && explains(holder, lifetime, holders));
    const expiresAt = expiryOf(periodOf(lifetime));
    nodes.set(info.id, {
      ...info,
      state: stateOf(lifetime),
      holders: idsOf(shown).filter((id) => id !== info.id),
      ...(expiresAt !== undefined && { expiresAt }),
      ...(pins.has(lifetime) && { pinnedBy: idsOf(pins.get(lifetime)!) }),
      ...outdatingOf(lifetime, describe),
    });
  }
  return { nodes: [...nodes.values()] };
}

/** The parts of a registry are listed, as one node, only if they keep something. */
function isListed(lifetime: AnyLifetime): boolean {
  if (isNode(lifetime)) return true;
  if (lifetime.kind === 'refresh') return isNode(lifetime.parent as AnyLifetime);
  return (
    (lifetime.kind === 'create' || lifetime.kind === 'delegate') && keptBy(lifetime).some(isNode)
  );
}

function stateOf(lifetime: AnyLifetime): InspectedNode['state'] {
  if (lifetime.state !== 'open') return 'closing';
  if (isInstance(lifetime) && lifetime.status !== 'ready') return 'loading';
  return periodOf(lifetime) ? 'idle' : 'live';
}

function periodOf(lifetime: AnyLifetime) {
  return isInstance(lifetime) && lifetime.period?.idler === lifetime ? lifetime.period : undefined;
}

function componentOf(lifetime: AnyLifetime): AnyLifetime | undefined {
  return isInstance(lifetime) ? lifetime.recipe.component : undefined;
}

/**
 * Every dep holds its component, which is rarely worth showing. It is when the dep has a holder
 * from outside that would not keep the component otherwise.
 */
function explains(holder: AnyLifetime, held: AnyLifetime, holders: Holders): boolean {
  if (componentOf(holder) !== held || held.state !== 'open') return true;
  const holdsIt = (user?: AnyLifetime) => user !== undefined && (user === held || uses(user, held));
  const users = holders.get(holder)!.filter(({ kind }) => kind !== 'refresh');
  return users.some((user) => !holdsIt(user) && !holdsIt(componentOf(user)));
}

/** The lazyDeps that reach each rcDep, directly or through rcDeps and newDeps. */
function findPins(lifetimes: AnyLifetime[]): Holders {
  const pins: Holders = new Map();
  for (const lazy of lifetimes) {
    if (lazy.kind !== 'lazyDep' || lazy.state !== 'open') continue;
    for (const reached of reach([lazy], ({ kind }) => kind === 'rcDep' || kind === 'newDep')) {
      if (reached.kind !== 'rcDep') continue;
      if (!pins.has(reached)) pins.set(reached, []);
      pins.get(reached)!.push(lazy);
    }
  }
  return pins;
}
