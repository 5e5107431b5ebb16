'use client';

import { createElement, type ReactElement } from 'react';
import { Devtools as Shown, type DevtoolsProps } from './panel/devtools.js';

/**
 * A docked panel that shows what is alive in a registry, and why. In production it renders nothing
 * and bundlers drop it; `@ninelives/devtools/production` has one that stays.
 */
export function Devtools(props: DevtoolsProps): ReactElement | null {
  try {
    if (process.env.NODE_ENV !== 'production') return createElement(Shown, props);
  } catch {
    // A browser with no bundler has no `process`, and counts as production.
  }
  return null;
}
