// Which side of a handover a registry has, if any.
import type { Registry, Seam } from '@ninelives/api';
import { hasNotices } from './browser/page.js';
import { mistake } from './errors.js';
import type { Transfer } from './transfer.js';

/** The server's outbox, or the browser's inbox. */
export interface Side {
  /** Sees to it that a transfer is given a value, or loads. */
  accept(transfer: Transfer): void;
}

const sides = /* @__PURE__ */ new WeakMap<Seam.RegistryState, Side>();
/** The transfers of this tick whose registries have no side yet. Eager deps come that early. */
const early = /* @__PURE__ */ new Map<Transfer, Seam.RegistryState>();

/** What lies behind a registry, or behind a hand-written wrapper of one. */
export function seamOf(registry: Registry): Seam.RegistryState {
  const lifetime = typeof registry?.open === 'function' ? registry.open('handover') : undefined;
  const seam = (lifetime as Partial<Seam.Handle> | undefined)?.seam?.();
  if (!seam) throw mistake('BAD_ARGUMENT', 'a handover needs a registry');
  void lifetime!.dispose();
  return seam.registry;
}

export function attach<Own extends Side>(registry: Seam.RegistryState, createSide: () => Own): Own {
  if (sides.has(registry)) throw mistake('DUPLICATE', 'this registry has a handover already');
  const side = createSide();
  sides.set(registry, side);
  for (const [transfer, own] of early) {
    if (own !== registry) continue;
    early.delete(transfer);
    side.accept(transfer);
  }
  return side;
}

/** Passes a transfer to its registry's side. With none by the end of this tick, it just loads. */
export function dispatch(transfer: Transfer, registry: Seam.RegistryState): void {
  const side = sides.get(registry);
  if (side) return side.accept(transfer);

  early.set(transfer, registry);
  void Promise.resolve().then(() => {
    if (early.delete(transfer)) transfer.load();
  });
  // An outbox can join a load that has begun, but an inbox would be too late to save the request.
  if (!hasNotices()) transfer.load();
}
