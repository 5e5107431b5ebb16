// What inspection shows of a screen's lifetime.
import type { Seam } from '@ninelives/api';
import { isAtom, type Copy } from '../requests/arguments.js';
import { titleOf, type Request, type Signature } from '../requests/request.js';
import { spell } from '../requests/spelling.js';
import { renderingScreen } from './screen-name.js';

interface LabelledClaim {
  readonly isCommitted: boolean;
}

interface LabelledInjection {
  readonly lifetime: Seam.OwnedHandle;
  readonly claims: ReadonlySet<LabelledClaim>;
  readonly hasCommitted: boolean;
}

const screens = new WeakMap<object, string | undefined>();

/** `chat.room("a")`, with the arguments spelled as core spells keys. */
export function nameOf(signature: Signature, { args }: Request): string {
  const { keyOf } = signature.registry;
  const spelled = signature.args.map((copy, i) =>
    isKey(copy) ? keyOf(args[i]) : spell(copy, keyOf),
  );
  return `${titleOf(signature)}(${spelled.join(', ')})`;
}

/** Core would refuse a tangle, and would look at React's own fields in an element. */
function isKey(copy: Copy): boolean {
  if (isAtom(copy)) return true;
  return 'items' in copy ? copy.items.every(isKey) : !['element', 'tangle'].includes(copy.kind);
}

/** To be called while the screen that `claim` is for renders. */
export function noteScreenOf(claim: object): void {
  screens.set(claim, renderingScreen());
}

/** For an injection that is made in an effect, and has no claims. `owner` was made in the render. */
export function labelAs(owner: object, { lifetime }: LabelledInjection): void {
  lifetime.seam().screen = { isCommitted: () => true, reactComponent: screens.get(owner) };
}

export function labelLifetime(injection: LabelledInjection): void {
  /** Serves while it has no claims: as it is made, and as it ends. */
  let latest = renderingScreen();
  injection.lifetime.seam().screen = {
    isCommitted: () => injection.hasCommitted,
    get reactComponent() {
      const claims = [...injection.claims];
      const committed = claims.filter(({ isCommitted }) => isCommitted);
      const holders = committed.length ? committed : claims;
      const names = new Set(holders.flatMap((claim) => screens.get(claim) ?? []));
      if (holders.length) latest = [...names].join(', ') || undefined;
      return latest;
    },
  };
}
