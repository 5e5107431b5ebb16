import type { Registry } from '@ninelives/api';
import type { Life, Realm } from '../life.js';
import { LAZY, NEW, RC } from '../recipe.js';
import { describerFor, isGrace, isRoot, isUnlisted, realmOf, screenOf } from './node.js';
import type { InspectedNode, Snapshot } from './node.js';

const kindOf = (life: Life) => life.scope.recipe?.kind;
const componentOf = (life: Life) => life.scope.recipe?.home;

/**
 * Lists what is alive in a registry, and who holds each thing. It includes the registry's children,
 * and what it holds of its parent. A newDep with nothing to dispose is no node: its reader has its holds.
 */
export function inspect(registry: Registry): Snapshot {
  const realm = realmOf(registry);
  const describe = describerFor(realm);
  const holders = collect(realm);
  const inUse = reach([realm.root], (life) => !isGrace(life));
  const pins = findPins([...holders.keys()]);

  const nodes = new Map<number, InspectedNode>();
  const idsOf = (lives: Life[]) => [...new Set(lives.map((life) => describe(life).id))];
  for (const [life, all] of holders) {
    if (!isListed(life)) continue;
    const shown = all.filter((holder) => isListed(holder) && explains(holder, life, holders));
    const idle = !life.sweep && life.grace && !inUse.has(life);
    const expiresAt = idle && (life.grace!.output as number);
    const info = describe(life);
    nodes.set(info.id, {
      ...info,
      state: life.sweep ? 'closing' : life.scope.busy ? 'loading' : idle ? 'idle' : 'live',
      holders: idsOf(shown),
      ...(Number.isFinite(expiresAt) && { expiresAt: expiresAt as number }),
      ...(pins.has(life) && { pinnedBy: idsOf(pins.get(life)!) }),
    });
  }
  return { nodes: [...nodes.values()] };
}

function isListed(life: Life): boolean {
  if (isRoot(life) || isGrace(life) || screenOf(life)?.hidden) return false;
  // The stand-in of a failed injection shares its lifetime's scope.
  if (life.scope.life !== life) return false;
  return !isUnlisted(life) || life.holds.some((held) => !isRoot(held));
}

/** What a life keeps alive; once it has ended, what has to wait for it. */
function keptBy(life: Life): Life[] {
  const held = life.holds.filter((used) => !isRoot(used) && !used.sweep === !life.sweep);
  return life.sweep ? held : [...held, ...(life.owned ?? [])];
}

function reach(starts: Life[], through: (life: Life) => boolean): Set<Life> {
  const reached = new Set(starts);
  for (const life of reached) for (const next of keptBy(life)) if (through(next)) reached.add(next);
  return reached;
}

/** Every life that has not closed, with its holders. */
function collect(realm: Realm): Map<Life, Life[]> {
  const holders = new Map<Life, Life[]>([[realm.root, []]]);
  const add = (life: Life) => holders.get(life) ?? holders.set(life, []).get(life)!;
  for (const [life] of holders) {
    for (const kept of keptBy(life)) add(kept).push(life);
    if (!isRoot(life)) continue;
    // A life that has closed holds nothing; until then it holds its component or parent at least.
    for (const condemned of life.graph.draining as Set<Life[]>) {
      for (const closing of condemned) if (closing.holds.length) add(closing);
    }
  }
  return holders;
}

/**
 * Every dep holds its component, which is rarely worth showing. It is when the dep has a holder
 * from outside that would not keep the component otherwise.
 */
function explains(holder: Life, life: Life, holders: Map<Life, Life[]>): boolean {
  if (componentOf(holder) !== life || life.sweep) return true;
  const holdsIt = (user?: Life) =>
    user === life || (user?.index?.has(life) ?? user?.holds.includes(life));
  return holders.get(holder)!.some((user) => !holdsIt(user) && !holdsIt(componentOf(user)));
}

/** The lazyDeps that reach each rcDep, directly or through rcDeps and newDeps. */
function findPins(lives: Life[]): Map<Life, Life[]> {
  const pins = new Map<Life, Life[]>();
  for (const lazy of lives) {
    if (kindOf(lazy) !== LAZY || lazy.sweep) continue;
    for (const life of reach([lazy], (next) => kindOf(next) === RC || kindOf(next) === NEW)) {
      if (kindOf(life) === RC) (pins.get(life) ?? pins.set(life, []).get(life)!).push(lazy);
    }
  }
  return pins;
}
