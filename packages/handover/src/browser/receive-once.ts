import type { Registry } from '@ninelives/api';
import { receiveHandover } from './receive.js';

/** Not in state, which React discards if a first render suspends, and StrictMode makes twice. */
const receiving = /* @__PURE__ */ new WeakSet<Registry>();

/** `receiveHandover`, for a render. */
export function receiveOnce(registry: Registry): undefined {
  if (receiving.has(registry)) return;
  receiveHandover(registry);
  receiving.add(registry);
}
