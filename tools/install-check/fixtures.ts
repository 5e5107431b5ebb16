import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { WAYS, type Way } from './ways.ts';

export const test = base.extend<{ way: Way; app: string }>({
  way: [WAYS[0], { option: true }],

  /** The folder of the app that has Ninelives installed this way. */
  app: ({ way }, provide) => provide(join(process.env.NINELIVES_INSTALLS!, way.name)),

  async page({ page }, provide) {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await provide(page);
    expect(errors).toEqual([]);
  },
});

/** What app/screen-life.js must report. */
export const LIFE: string[] = JSON.parse(
  readFileSync(new URL('app/expected-life.json', import.meta.url), 'utf8'),
);
