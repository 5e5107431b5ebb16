import { Injector } from '@ninelives/api';
import { readProperties } from '@ninelives/config';
import { DependencyRegistry } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { Devtools } from '@ninelives/devtools';
import { Devtools as Always } from '@ninelives/devtools/production';
import ninelives from '@ninelives/eslint-plugin';
import { handOver, sendHandover } from '@ninelives/handover';
import { useHandover } from '@ninelives/handover/next';
import { useRegistry } from '@ninelives/next';
import { trackRequest } from '@ninelives/next/server';
import { useInjected } from '@ninelives/react';
import { createHarness, fake } from '@ninelives/testing';
import { defineConfig } from 'eslint/config';

export const Clock = new Injector<{ now(): number }>('clock');
export const useNow = (): number => useInjected(Clock, 'now');
export const useOwn = () => useRegistry(trackRequest(), () => new DependencyRegistry());
export const handover = [handOver, useHandover, sendHandover(new DependencyRegistry()).into];
export const { wrapper } = createHarness({ fakes: [fake(Clock, { now: () => 0 })] });
export const lint = defineConfig(ninelives.configs.recommended, { plugins: { ninelives } });
export const others = [readProperties, inspect, Devtools, Always];

export async function scoped() {
  await using registry = new DependencyRegistry();
  await using lifetime = registry.open();
  using child = lifetime.open();
  // @ts-expect-error The delegate has no such method.
  Clock.injectWith(child, (clock) => clock.later());
}
