import type { Lifetime, Registry, Seam } from '@ninelives/api';
import { allMatch, copyArgument, type Copy } from './arguments.js';
import { identityOf, spell } from './spelling.js';

/** What one render of a hook or a provider asks for. */
export interface Request {
  /** A `load` is shared by all who ask for it. The others are the asker's own. */
  readonly kind: 'method' | 'select' | 'load' | 'scope';
  /** The name of the injector, or of the scope to open. */
  readonly name: string;
  readonly method?: PropertyKey;
  readonly args: readonly unknown[];
  /** The scope that it is made in, if that matters to it. */
  readonly scope: Seam.OpenScope | undefined;
  readonly select?: unknown;
  /** Changes when Fast Refresh may have edited a select function. */
  readonly edition?: object;
  run(lifetime: Lifetime & Seam.OwnedHandle): unknown;
}

/** `chat.room` */
export function titleOf({ kind, name, method }: Pick<Request, 'kind' | 'name' | 'method'>): string {
  return kind === 'scope' ? name : `${name}.${kind === 'select' ? kind : String(method)}`;
}

/** A request as it was when it was made, by which later ones are recognised. */
export class Signature {
  readonly registry: Registry;
  readonly kind: Request['kind'];
  readonly name: string;
  readonly method: PropertyKey | undefined;
  readonly args: readonly Copy[];
  readonly scope: Seam.OpenScope | undefined;
  private readonly edition: object | undefined;
  /** The latest that matched. An earlier one would keep the props of its render. */
  private select: unknown;
  private spelling: string | undefined;

  constructor(registry: Registry, request: Request) {
    this.registry = registry;
    this.kind = request.kind;
    this.name = request.name;
    this.method = request.method;
    // React makes a ref anew at each retry, so by identity no retry would find its load.
    const refsByContent = request.kind === 'load';
    this.args = request.args.map((arg) => copyArgument(arg, registry.keyOf, refsByContent));
    this.scope = request.scope;
    this.edition = request.edition;
    this.select = request.select;
  }

  /** Compares with a later request of the same hook. It runs at every render, and spells nothing out. */
  matches(registry: Registry, request: Request): boolean {
    return (
      registry === this.registry &&
      request.kind === this.kind &&
      request.name === this.name &&
      request.method === this.method &&
      request.scope === this.scope &&
      request.edition === this.edition &&
      allMatch(this.args, request.args, registry.keyOf) &&
      this.matchesSelect(request.select)
    );
  }

  /**
   * An inline function is new at each render, so only other source text shows that a screen has
   * switched to another. Hermes keeps none, which is why nothing else depends on it.
   */
  private matchesSelect(select: unknown): boolean {
    if (select === this.select) return true;
    if (String(select) !== String(this.select)) return false;
    this.select = select;
    return true;
  }

  /** The same for equal requests of any hook. Nothing in it tells one select function from another. */
  get key(): string {
    return (this.spelling ??= this.spellWith(this.registry.keyOf));
  }

  /** Like `key`, but all functions and class instances read the same. */
  get outline(): string {
    const { keyOf } = this.registry;
    return this.spellWith((value) => (Object(value) === value ? '' : keyOf(value)));
  }

  private spellWith(keyOf: Registry['keyOf']): string {
    const { registry, scope, kind, name, method, args } = this;
    const rest = [name, method, ...args].map((each) => spell(each, keyOf));
    return [identityOf(registry), scope && identityOf(scope), kind, ...rest].join();
  }
}
