import { createHarness, type Fake } from '@ninelives/testing';
import { render } from '@testing-library/react';
import type { ReactNode } from 'react';
import { onTestFinished } from 'vitest';
import { createRegistry } from './wiring.js';

export function renderInApp(screen: ReactNode, ...fakes: Fake[]) {
  const { wrapper, dispose } = createHarness({ registry: createRegistry(), fakes });
  const view = render(screen, { wrapper });
  onTestFinished(() => (view.unmount(), dispose()));
  return view;
}
