import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { onTestFinished, vi } from 'vitest';

/** Waits for a condition. The recipes also run on React's production build, which has no `act`. */
export const until = (check: () => unknown) => vi.waitFor(check, { timeout: 4000, interval: 5 });

/** Renders into a root that goes with the test. */
export function mount(node: ReactNode) {
  const container = document.body.appendChild(document.createElement('div'));
  const root = createRoot(container);
  root.render(node);
  onTestFinished(() => {
    root.unmount();
    container.remove();
  });
  return {
    root,
    text: () => container.textContent,
    click: (index = 0) => container.querySelectorAll('button')[index]!.click(),
  };
}
