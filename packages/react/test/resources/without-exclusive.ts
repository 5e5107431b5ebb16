// Stands in for the core, to show what goes wrong when a factory does not wait for its turn.
export * from '../../../core/dist/index.js';

export const exclusive = (_name, make) => async (lifetime) => make(lifetime);
