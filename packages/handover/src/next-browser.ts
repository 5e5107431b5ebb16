'use client';

// What `/next` is in a browser's bundle. Turbopack would keep the sending half, even as dead code.
export { receiveOnce as useHandover } from './browser/receive-once.js';
