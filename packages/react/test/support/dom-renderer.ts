import * as client from 'react-dom/client';

export { flushSync } from 'react-dom';

// React 18 reports a caught error to the window as well.
window.addEventListener('error', (event) => event.preventDefault());

/** Given `html`, its first render hydrates that. */
export function createRoot(html, onRecoverableError) {
  const container = document.createElement('div');
  container.innerHTML = html ?? '';
  const options = { onCaughtError() {}, onRecoverableError };
  let root = html ? undefined : client.createRoot(container, options);
  return {
    container,
    render(node) {
      if (root) root.render(node);
      else root = client.hydrateRoot(container, node, options);
    },
    unmount: () => root?.unmount(),
    nodes: () => [...container.childNodes],
    /** The text that can be seen. */
    text: () =>
      [...container.children]
        .filter((element) => element.style.display !== 'none')
        .map((element) => element.textContent)
        .join(', '),
  };
}
