import { DependencyRegistry } from '@ninelives/core';
import { Clock } from './commonjs.cjs';

const registry = new DependencyRegistry().register(Clock, () => ({ now: () => 0 }));

export const now: number = Clock.injectWith(registry.open(), (clock) => clock.now());
