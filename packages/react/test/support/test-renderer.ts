// Stands for every renderer with no window. It has the same exports as dom-renderer.ts.

// React Native's flag turns off the notice that the test renderer is deprecated.
globalThis.IS_REACT_NATIVE_TEST_ENVIRONMENT = true;

// A root of this renderer takes no handlers. React looks for this one as it loads.
let report;
globalThis.reportError = (error) => report(error);
const { create } = await import('react-test-renderer');

const options = { unstable_isConcurrent: true };

export const flushSync = create(null, options).unstable_flushSync;

const textOf = (node) =>
  typeof node === 'string' ? node : (node.children ?? []).map(textOf).join('');

export function createRoot(_, onRecoverableError) {
  report = onRecoverableError;
  let root;
  const nodes = () => [root?.toJSON() ?? []].flat();
  return {
    render(node) {
      if (root) root.update(node);
      else root = create(node, options);
    },
    unmount: () => flushSync(() => root?.unmount()),
    nodes,
    text: () =>
      nodes()
        .filter((node) => typeof node !== 'string')
        .map(textOf)
        .join(', '),
  };
}
