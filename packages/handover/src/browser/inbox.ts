import type { Seam } from '@ninelives/api';
import { unflatten } from 'devalue';
import type { Side } from '../attachment.js';
import { misuse } from '../errors.js';
import { isValue, type Notice } from '../format.js';
import type { Transfer } from '../transfer.js';

/** Keeps what the server has sent, until a dep asks for it or it lapses. */
export class Inbox implements Side {
  private readonly notices = new Map<string, Notice>();
  /** Only the first to ask for an id is answered. For any other, the server's value would be old. */
  private readonly asked = new Set<string>();
  /** Those that were announced. They are loads in flight, so they do not lapse. */
  private readonly waiting = new Map<string, Transfer>();
  /**
   * Those that came after a refresh, which may have been meant for them. They are still given the
   * server's value, as HTML that has yet to hydrate was made from it, and are then refreshed.
   */
  private readonly old = new WeakSet<Transfer>();
  private hasEnded = false;
  private hasLapsed = false;

  constructor(private readonly registry: Seam.RegistryState) {}

  accept(transfer: Transfer): void {
    if (this.registry.tree.hasOutdated) this.lapse();
    if (this.hasLapsed || this.asked.has(transfer.id)) return transfer.load();

    const { id } = transfer;
    const notice = this.notices.get(id);
    this.notices.delete(id);
    this.asked.add(id);
    if (this.registry.tree.refresh) this.old.add(transfer);
    this.answer(transfer, notice);
  }

  note(id: string, notice: Notice): void {
    const transfer = this.waiting.get(id);
    this.waiting.delete(id);
    if (transfer) return this.answer(transfer, notice);

    // The HTML was made from the first value. A resumed render may have loaded another.
    const isSettled = this.asked.has(id) || isValue(this.notices.get(id));
    if (!this.hasLapsed && !isSettled) this.notices.set(id, notice);
  }

  /** The page has ended, so what was only announced will not come. */
  end(): void {
    this.hasEnded = true;
    for (const id of this.waiting.keys()) this.note(id, 'withdrawn');
  }

  lapse(): void {
    this.hasLapsed = true;
    this.notices.clear();
    this.asked.clear();
  }

  private answer(transfer: Transfer, notice: Notice | undefined): void {
    if (notice === 'announced' && !this.hasEnded) {
      this.waiting.set(transfer.id, transfer);
      transfer.wait();
    } else if (isValue(notice)) {
      this.deliver(transfer, notice);
    } else {
      transfer.load();
    }
  }

  private deliver(transfer: Transfer, flattened: number | unknown[]): void {
    try {
      transfer.give(unflatten(flattened));
      if (this.old.has(transfer)) this.refreshOnceGiven(transfer);
    } catch (error) {
      // The server may know a type that this browser does not, such as Temporal's.
      this.registry.report(
        misuse('BAD_ARGUMENT', transfer.name, 'could not be read', { cause: error }),
        transfer.dep,
      );
      transfer.load();
    }
  }

  /** A refresh that fails is reported by core. */
  private refreshOnceGiven({ promise, lifetime }: Transfer): void {
    promise.then(() => this.registry.tree.refresh!(lifetime)).catch(() => {});
  }
}
