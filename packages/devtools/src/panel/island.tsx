import { Fragment, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { styles } from './styles.js';

export interface Island {
  /** Shows a node, with none of the state of the one before. */
  replace(node: ReactNode): void;
  remove(): void;
}

/**
 * A React root in a shadow tree. The shadow keeps styles apart. The root keeps the panel from
 * changing what it watches: any update in the app's root would make React retry a suspended
 * transition, whose screens would inject again, which would update the panel.
 */
export function createIsland(host: HTMLElement): Island {
  const container = (host.shadowRoot ?? attachShadow(host)).appendChild(
    document.createElement('div'),
  );
  // From outside, typing in the panel would look like the app's single-key shortcuts.
  for (const type of ['keydown', 'keypress', 'keyup']) {
    container.addEventListener(type, (event) => event.stopPropagation());
  }
  const root = createRoot(container);
  let version = 0;
  return {
    replace: (node) => root.render(<Fragment key={version++}>{node}</Fragment>),
    remove() {
      container.remove();
      queueMicrotask(() => root.unmount()); // React is in the middle of the app's commit.
    },
  };
}

function attachShadow(host: HTMLElement): ShadowRoot {
  const shadow = host.attachShadow({ mode: 'open' });
  if (shadow.adoptedStyleSheets) {
    // Unlike a style element, this passes a strict Content Security Policy.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
    shadow.adoptedStyleSheets = [sheet];
  } else {
    shadow.appendChild(document.createElement('style')).textContent = styles;
  }
  return shadow;
}
