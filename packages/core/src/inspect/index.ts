export { invalidateNode } from './invalidate-node.js';
export { assertNoLeaks } from './leaks.js';
export { toMermaid } from './mermaid.js';
export type { InspectedNode, NodeInfo, Snapshot } from './node.js';
export { observe, type RegistryEvent } from './observe.js';
export { inspect } from './snapshot.js';
export { whyAlive } from './why-alive.js';
