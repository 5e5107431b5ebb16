import type { Registry } from '@ninelives/api';
import type { Life, Realm } from '../life.js';
import { LAZY, NEW, RC } from '../recipe.js';
import {
  describerFor,
  isGrace,
  isRoot,
  isStandIn,
  isUnlisted,
  parentOf,
  realmOf,
  screenOf,
} from './node.js';
import type { InspectedNode, Snapshot } from './node.js';
import { keptBy, reach } from './reach.js';

/** From here on, a `keepAlive` period gets no timer. */
const LONGEST_TIMER = 2 ** 31;

const kindOf = (life: Life) => life.recipe?.species;
const componentOf = (life: Life) => life.recipe?.home;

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
    const expires = idle && life.recipe!.options.keepAlive! < LONGEST_TIMER;
    const info = describe(life);
    nodes.set(info.id, {
      ...info,
      state: life.sweep ? 'closing' : life.busy ? 'loading' : idle ? 'idle' : 'live',
      holders: idsOf(shown),
      ...(expires && { expiresAt: life.grace!.output as number }),
      ...(pins.has(life) && { pinnedBy: idsOf(pins.get(life)!) }),
    });
  }
  return { nodes: [...nodes.values()] };
}

function isListed(life: Life): boolean {
  if (isRoot(life) || isGrace(life) || screenOf(life)?.hidden) return false;
  if (isStandIn(life)) return false;
  return !isUnlisted(life) || keptBy(life).length > 0;
}

/** Every life that has not closed, with its holders. */
function collect(realm: Realm): Map<Life, Life[]> {
  const holders = new Map<Life, Life[]>([[realm.root, []]]);
  const add = (life: Life) => holders.get(life) ?? holders.set(life, []).get(life)!;
  for (let above = parentOf(realm); above; above = parentOf(above)) {
    for (const life of closingIn(above)) if (life.graph === realm) add(life);
  }
  for (const [life] of holders) {
    for (const kept of keptBy(life)) add(kept).push(life);
    if (isRoot(life)) closingIn(life.graph).forEach(add);
  }
  return holders;
}

/** A life that has closed holds nothing; until then it holds its component or parent at least. */
function closingIn(realm: Realm): Life[] {
  return [...(realm.draining as Set<Life[]>)].flat().filter((life) => life.holds.length);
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
