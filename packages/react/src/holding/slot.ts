import { isPromise } from '../basics/promises.js';
import { unloadedBy } from '../calls/call.js';
import { Signature, type Request } from '../requests/request.js';
import { waitForChunk } from '../waiting/chunks.js';
import { restartReplay } from '../waiting/suspend.js';
import { Wait, type WakeUp } from '../waiting/wait.js';
import { Claim, type Owner } from './claim.js';
import type { Host } from './host.js';
import type { Injection } from './injection.js';

/**
 * Finds or makes the injection for a request, or says what must be waited for first. `last` is the
 * one that an earlier render of the hook got for an equal request, if that will still do.
 */
export type Provide = (
  signature: Signature,
  request: Request,
  last: Injection | undefined,
  host: Host,
  isMounted: boolean,
) => Injection | Wait;

/** The claims of one hook. A transition renders with its own, while the screen keeps the old. */
export class Slot implements Owner {
  readonly awaited: WakeUp[] = [];
  private committed: Claim | undefined = undefined;
  /** Its latest attempt, and the hook's state in that render. */
  private rendered: Claim | undefined = undefined;
  private renderedWith = 0;
  /** The attempts before that. React may yet come back for them, as for a transition. */
  private overtaken: Set<Claim> | undefined = undefined;

  constructor(readonly outdate: (id: number) => void) {}

  /** @param outdated - The id of the newest claim that is out of date. */
  claim(host: Host, request: Request, provide: Provide, outdated: number): Claim | Wait {
    const { rendered } = this;
    if (rendered && outdated === this.renderedWith) this.checkReplay(rendered, host, request);
    const shown = this.committedFor(host, request);
    if (shown && shown.id > outdated) {
      rendered?.doubt();
      return shown;
    }

    try {
      return this.attempt(host, request, provide, outdated, shown?.injection);
    } catch (error) {
      this.overtake();
      const unloaded = unloadedBy(error);
      if (unloaded) return waitForChunk(host.registry, unloaded);
      if (shown && !isPromise(error) && shown.injection.outlast(error)) return shown;
      throw error;
    }
  }

  noteCommit(claim: Claim): void {
    this.committed = claim;
    this.awaited.length = 0;
    this.overtaken?.delete(claim);
    if (this.rendered === claim) this.rendered = undefined;
    else this.overtake();
  }

  noteRelease(claim: Claim): void {
    this.overtaken?.delete(claim);
    if (claim !== this.committed || claim.effects > 0) return;
    // The hook has unmounted.
    this.rendered?.release();
    this.overtaken?.forEach((attempt) => attempt.release());
  }

  private committedFor(host: Host, request: Request): Claim | undefined {
    const { committed } = this;
    return committed && !committed.isReleased && committed.isFor(host, request)
      ? committed
      : undefined;
  }

  private attempt(
    host: Host,
    request: Request,
    provide: Provide,
    outdated: number,
    shown: Injection | undefined,
  ): Claim | Wait {
    const earlier = this.findAttempt(host, request);
    const last = earlier?.injection;
    // Both are for an equal request, so its arguments need not be copied and spelled again.
    const signature = (last ?? shown)?.signature ?? new Signature(host.registry, request);
    const isMounted = this.committed !== undefined;
    const provided = provide(signature, request, last, host, isMounted);
    if (provided instanceof Wait) {
      this.overtake();
      return provided;
    }

    if (provided.claims.size === 0) provided.replaces = shown;
    const claim = earlier ?? new Claim(provided, this);
    if (claim !== this.rendered) this.overtake();
    this.overtaken?.delete(claim);
    this.rendered = claim;
    this.renderedWith = outdated;
    claim.attempt(host, isMounted);
    return claim;
  }

  private findAttempt(host: Host, request: Request): Claim | undefined {
    const { rendered, overtaken } = this;
    if (rendered?.isFor(host, request) && rendered.isReusable) return rendered;
    if (!overtaken) return undefined;
    return [...overtaken].find((claim) => claim.isFor(host, request) && claim.isReusable);
  }

  private overtake(): void {
    const { rendered } = this;
    this.rendered = undefined;
    if (!rendered || rendered.isReleased) return;
    rendered.overtake();
    (this.overtaken ??= new Set()).add(rendered);
  }

  /** In a replay, `use` gives the value of the promise that it had, whichever it is given now. */
  private checkReplay(rendered: Claim, host: Host, request: Request): void {
    const { signature, result } = rendered.injection;
    if (signature.kind === 'load' || rendered.isReusable || !isPromise(result)) return;
    if (!rendered.isFor(host, request)) return;
    this.overtake();
    restartReplay(result);
  }
}
