// An app of ES modules, with a feature that is CommonJS.
import * as api from '@ninelives/api';
import * as config from '@ninelives/config';
import * as core from '@ninelives/core';
import * as inspect from '@ninelives/core/inspect';
import * as devtools from '@ninelives/devtools';
import * as production from '@ninelives/devtools/production';
import * as handover from '@ninelives/handover';
import * as react from '@ninelives/react';
import '../screen-life.js';
import required from './feature.cjs';

const imported = {
  '@ninelives/api': api,
  '@ninelives/core': core,
  '@ninelives/core/inspect': inspect,
  '@ninelives/react': react,
  '@ninelives/config': config,
  '@ninelives/devtools': devtools,
  '@ninelives/devtools/production': production,
  '@ninelives/handover': handover,
};

globalThis.copies = {};
for (const [name, module] of Object.entries(imported)) {
  const [[key, value]] = Object.entries(module);
  globalThis.copies[name] = required[name][key] === value ? 1 : 2;
}

// Inspection sees a registry only if both are from one copy of core.
globalThis.loadMixed = (name) => (name.endsWith('/core') ? imported : required)[name];
