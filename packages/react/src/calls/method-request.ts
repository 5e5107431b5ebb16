import type { Injector, Lifetime, Seam } from '@ninelives/api';
import type { Request } from '../requests/request.js';
import { callMethod } from './call.js';

/** Asks for the result of a delegate's method. One is made at each render, so it has no closure. */
export class MethodRequest implements Request {
  readonly name: string;

  constructor(
    readonly kind: 'method' | 'load',
    private readonly injector: Injector<unknown>,
    readonly method: PropertyKey,
    readonly args: readonly unknown[],
    readonly scope: Seam.OpenScope | undefined,
  ) {
    this.name = injector.name;
  }

  run(lifetime: Lifetime): unknown {
    return callMethod(this.injector, this.method, this.args, lifetime);
  }
}
