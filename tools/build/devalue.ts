// devalue is an ES module only, which Jest cannot `require`. So CommonJS builds have a copy inside.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Rolldown } from 'tsdown';

const findEntry = () => createRequire(import.meta.url).resolve('devalue');

/** Bundles devalue wherever it is imported, and adds its licence there. */
export const includeDevalue: Rolldown.Plugin = {
  name: 'include-devalue',
  resolveId: { order: 'pre', handler: (id) => (id === 'devalue' ? findEntry() : undefined) },
  footer({ moduleIds }) {
    if (!moduleIds.some((id) => /node_modules.devalue.+\.js$/.test(id))) return '';
    return `/*! Includes devalue.\n\n${readFileSync(join(findEntry(), '../../LICENSE'), 'utf8')}*/`;
  },
};
