import { refresh } from '@ninelives/core';
import type { createRegistry } from './app.js';

export function refreshOnReturn(registry: ReturnType<typeof createRegistry>) {
  const renew = () => registry.create((provider) => refresh(provider.chat().history));
  const [visit] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (visit.type === 'back_forward') void renew();
  addEventListener('pageshow', ({ persisted }) => persisted && renew());
}
