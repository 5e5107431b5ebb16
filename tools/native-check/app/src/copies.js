import * as api from '@ninelives/api';
import * as config from '@ninelives/config';
import * as core from '@ninelives/core';
import * as inspect from '@ninelives/core/inspect';
import * as handover from '@ninelives/handover';
import * as react from '@ninelives/react';
import required from './required.cjs';

const imported = { api, config, core, handover, inspect, react };

/** How many copies of each entry `import` and `require` give between them. */
export const copies = Object.fromEntries(
  Object.entries(imported).map(([name, module]) => {
    const [[key, value]] = Object.entries(required[name]);
    return [name, module[key] === value ? 1 : 2];
  }),
);
