import type { Registry, Seam } from '@ninelives/api';
import { attach, seamOf, type Side } from '../attachment.js';
import { misuse } from '../errors.js';
import type { Transfer } from '../transfer.js';
import { NotData, serialise } from './serialise.js';

const ANNOUNCED = '"announced"';
const WITHDRAWN = '"withdrawn"';

export function attachOutbox(registry: Registry): Outbox {
  const seam = seamOf(registry);
  return attach(seam, () => new Outbox(seam));
}

/** Keeps what the browser has yet to be told. */
export class Outbox implements Side {
  /** Told when there is something new to take. */
  onNotice: (() => void) | undefined;
  /** The JSON of each notice that has not been taken. */
  private readonly notices = new Map<string, string>();
  /** A dep may be built again. Its latest load counts, until a value for it has been sent. */
  private readonly latest = new Map<string, Transfer | 'sent'>();

  constructor(private readonly registry: Seam.RegistryState) {}

  accept(transfer: Transfer): void {
    if (this.latest.get(transfer.id) !== 'sent') {
      this.latest.set(transfer.id, transfer);
      this.post(transfer, ANNOUNCED);
      transfer.onValue = (value) => this.post(transfer, this.noticeOf(transfer, value));
      transfer.promise.catch(() => this.post(transfer, WITHDRAWN));
    }
    transfer.load();
  }

  /** The content of the next element, unless there is nothing new. */
  take(): string | undefined {
    return this.notices.size > 0 ? this.takeWhere(() => true) : undefined;
  }

  /** The same, for a page that will have no next element. */
  takeValues(): string | undefined {
    return this.takeWhere(isValue);
  }

  /** Gives an error to the registry's `onError`. */
  report(error: unknown): void {
    this.registry.report(error);
  }

  private takeWhere(isWanted: (notice: string) => boolean): string | undefined {
    const members = [];
    for (const [id, notice] of this.notices) {
      if (!isWanted(notice)) continue;
      members.push(`"${id}":${notice}`);
      this.notices.delete(id);
      if (isValue(notice)) this.latest.set(id, 'sent');
    }
    return members.length > 0 ? `{${members}}` : undefined;
  }

  private post(transfer: Transfer, notice: string): void {
    if (this.latest.get(transfer.id) !== transfer) return;
    this.notices.set(transfer.id, notice);
    this.onNotice?.();
  }

  private noticeOf(transfer: Transfer, value: unknown): string {
    try {
      return serialise(value);
    } catch (error) {
      this.registry.report(notData(transfer, error), transfer.dep);
      return WITHDRAWN;
    }
  }
}

function isValue(notice: string): boolean {
  return notice !== ANNOUNCED && notice !== WITHDRAWN;
}

function notData(transfer: Transfer, error: unknown): Error {
  const detail = 'was not sent, as it is not data';
  return error instanceof NotData
    ? misuse('BAD_ARGUMENT', transfer.name, `${detail}. ${error.message}`)
    : misuse('BAD_ARGUMENT', transfer.name, detail, { cause: error });
}
