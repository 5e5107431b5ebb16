import type { Seam } from '@ninelives/api';
import { unflatten } from 'devalue';
import type { Side } from '../attachment.js';
import { misuse } from '../errors.js';
import type { Notice } from '../format.js';
import type { Transfer } from '../transfer.js';

/** Keeps what the server has sent, until a dep asks for it or it lapses. */
export class Inbox implements Side {
  private readonly notices = new Map<string, Notice>();
  /** Only the first to ask for an id is answered. For any other, the server's value would be old. */
  private readonly asked = new Set<string>();
  /** Those that were announced. They are loads in flight, so they do not lapse. */
  private readonly waiting = new Map<string, Transfer>();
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
    this.answer(transfer, notice);
  }

  note(id: string, notice: Notice): void {
    const transfer = this.waiting.get(id);
    this.waiting.delete(id);
    if (transfer) this.answer(transfer, notice);
    else if (!this.hasLapsed && !this.asked.has(id)) this.notices.set(id, notice);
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
    } else if (notice === undefined || typeof notice === 'string') {
      transfer.load();
    } else {
      this.deliver(transfer, notice);
    }
  }

  private deliver(transfer: Transfer, flattened: number | unknown[]): void {
    try {
      transfer.give(unflatten(flattened));
    } catch (error) {
      // The server may know a type that this browser does not, such as Temporal's.
      this.registry.report(
        misuse('BAD_ARGUMENT', transfer.name, 'could not be read', { cause: error }),
      );
      transfer.load();
    }
  }
}
