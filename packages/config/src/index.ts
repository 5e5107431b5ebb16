export { readProperties, type Properties } from './properties.js';
export type { StandardSchemaV1 } from './standard-schema.js';
