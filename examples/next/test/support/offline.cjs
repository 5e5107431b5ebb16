// Loaded into each Next process of the tests. `next dev` would ask npm for its latest version.
const { fetch } = globalThis;

globalThis.fetch = async (input, init) => {
  const { hostname } = new URL(input.url ?? input);
  if (!['', 'localhost', '127.0.0.1'].includes(hostname)) throw new Error(`Offline: ${hostname}`);
  return fetch(input, init);
};
