// Which side of a handover a registry has, if any.
import type { Registry, Seam } from '@ninelives/api';
import { hasNotices } from './browser/page.js';
import { mistake } from './errors.js';
import { shared } from './shared.js';
import type { Transfer } from './transfer.js';

/** The server's outbox, or the browser's inbox. */
export interface Side {
  /** Sees to it that a transfer is given a value, or loads. */
  accept(transfer: Transfer): void;
}

interface Attachment {
  side?: Side;
  /** The transfers of this tick that came before the side. Eager deps come that early. */
  readonly early: Set<Transfer>;
}

function attachmentOf(registry: Seam.RegistryState): Attachment {
  return shared('attachment', registry, () => ({ early: new Set() }));
}

/** What lies behind a registry, or behind a hand-written wrapper of one. */
export function seamOf(registry: Registry): Seam.RegistryState {
  const lifetime = typeof registry?.open === 'function' ? registry.open('handover') : undefined;
  const seam = (lifetime as Partial<Seam.Handle> | undefined)?.seam?.();
  if (!seam) throw mistake('BAD_ARGUMENT', 'a handover needs a registry');
  void lifetime!.dispose();
  return seam.registry;
}

export function attach<Own extends Side>(registry: Seam.RegistryState, createSide: () => Own): Own {
  const attachment = attachmentOf(registry);
  if (attachment.side) throw mistake('DUPLICATE', 'this registry has a handover already');
  const side = createSide();
  attachment.side = side;
  for (const transfer of attachment.early) side.accept(transfer);
  attachment.early.clear();
  return side;
}

/** Passes a transfer to its registry's side. With none by the end of this tick, it just loads. */
export function dispatch(transfer: Transfer, registry: Seam.RegistryState): void {
  const { side, early } = attachmentOf(registry);
  if (side) return side.accept(transfer);

  early.add(transfer);
  void Promise.resolve().then(() => {
    if (early.delete(transfer)) transfer.load();
  });
  // An outbox can join a load that has begun, but an inbox would be too late to save the request.
  if (!hasNotices()) transfer.load();
}
