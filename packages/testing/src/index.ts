export { fake, type Fake } from './fake.js';
export { createHarness } from './harness.js';
