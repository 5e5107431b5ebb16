import { Injector } from '@ninelives/api';
import { readProperties } from '@ninelives/config';
import { DependencyRegistry } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { Devtools } from '@ninelives/devtools/production';
import ninelives from '@ninelives/eslint-plugin';
import { handOver, sendHandover } from '@ninelives/handover';
import { useHandover } from '@ninelives/handover/next';
import { useRegistry } from '@ninelives/next';
import { trackRequest } from '@ninelives/next/server';
import { useInjected } from '@ninelives/react';
import { createHarness, fake } from '@ninelives/testing';
import { defineConfig } from 'eslint/config';

const Clock = new Injector<{ now(): number }>('clock');

await using registry = new DependencyRegistry().register(Clock, () => ({ now: () => 0 }));
await using lifetime = registry.open();
using child = lifetime.open();

export const now: number = Clock.injectWith(child, (clock) => clock.now());
export const useOwn = () => useRegistry(trackRequest(), () => new DependencyRegistry());
export const handover = [handOver, useHandover, sendHandover(new DependencyRegistry()).into];
export const { wrapper } = createHarness({ fakes: [fake(Clock, { now: () => 0 })] });
export const lint = defineConfig(ninelives.configs.recommended, { plugins: { ninelives } });
export const others = [inspect(registry).nodes, readProperties, useInjected, Devtools];

/** Fails to compile if the registry shows an internal member, or loses a public one. */
export const members: Record<keyof DependencyRegistry, true> = {
  create: true,
  register: true,
  registerLazy: true,
  load: true,
  open: true,
  keyOf: true,
  dispose: true,
  [Symbol.asyncDispose]: true,
};
