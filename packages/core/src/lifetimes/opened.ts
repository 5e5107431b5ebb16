import type { OpenOptions, Seam } from '@ninelives/api';
import { checkOptional, checkOptions } from '../basics/arguments.js';
import { fail } from '../basics/errors.js';
import { whenClosed } from '../graph/closing.js';
import { end } from '../graph/release.js';
import { link, usedBy } from '../graph/vertex.js';
import { BaseLifetime, type OpenedKind, type Registry } from './lifetime.js';

/** A lifetime that whoever opened it may end. */
export class OpenedLifetime extends BaseLifetime implements Seam.OpenedLifetime {
  override scope: Seam.OpenScope | undefined = undefined;
  onStale: (() => void) | undefined = undefined;
  follower: Seam.Follower | undefined = undefined;

  constructor(
    readonly kind: OpenedKind,
    registry: Registry,
    parent: BaseLifetime | undefined,
    override readonly name?: string,
  ) {
    super(registry, parent);
  }

  dispose(): Promise<void> {
    end(this);
    return whenClosed(this);
  }

  holdsSameAs(other: Seam.OpenedLifetime): boolean {
    const own = usedBy(this) as BaseLifetime[];
    const others = usedBy(other as OpenedLifetime);
    return own.length === others.length && own.every((held, at) => held.isSameAs(others[at]));
  }

  joinScope(scope: Seam.OpenScope): void {
    this.registry.joinScope(this, scope);
  }

  override onEnd(): void {
    if (this.kind === 'root') this.registry.onEnd();
  }

  protected override failAsEnded(): never {
    fail('ENDED', this.kind === 'lifetime' ? this.name : '(registry)');
  }
}

/** Opens a lifetime for a user. */
export function openChild(
  parent: BaseLifetime,
  name: string | undefined,
  options: OpenOptions | undefined,
): OpenedLifetime {
  checkOptional('name', name);
  checkOptions(options);
  parent.assertOpen();
  const child = new OpenedLifetime('lifetime', parent.registry, parent, name);
  child.scope = parent.scope;
  child.onStale = options?.onStale;
  link(parent, child, 'owns');
  parent.registry.watcher?.built(child);
  if (options?.signal) endOnAbort(child, options.signal);
  return child;
}

function endOnAbort(lifetime: OpenedLifetime, signal: AbortSignal): void {
  const onAbort = () => end(lifetime);
  if (signal.aborted) return onAbort();
  signal.addEventListener('abort', onAbort);
  lifetime.onDispose(() => signal.removeEventListener('abort', onAbort));
}
