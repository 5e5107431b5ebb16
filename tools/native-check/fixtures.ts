import { test as base } from '@playwright/test';
import { WAYS, type Way } from '../install-check/ways.ts';

export const test = base.extend<{ way: Way }>({ way: [WAYS[0], { option: true }] });

/** Where the app is installed. Its source is there once for each way, in a folder of that name. */
export const home = () => process.env.NINELIVES_INSTALLS!;
