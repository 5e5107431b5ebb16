export { receiveHandover } from './browser/receive.js';
export { handOver } from './hand-over.js';
export { sendHandover } from './server/send.js';
