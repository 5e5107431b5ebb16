import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import { join } from 'node:path';
import { LIBRARIES } from './catalog.js';

const TOOLS = ['mitata', 'react', 'typescript', 'esbuild'];

/** A Markdown list of the hardware, versions and settings behind a run's figures. */
export function environment(entries, { rounds, time, cpu }) {
  const distinct = (pick) => [...new Set(entries.map(pick))].filter(Boolean);
  const node = `Node ${process.versions.node} (V8 ${process.versions.v8})`;
  return [
    `${os.cpus()[0]?.model ?? 'Unknown CPU'}, ${os.availableParallelism()} cores, ` +
      `${Math.round(os.totalmem() / 2 ** 30)} GiB, ${os.type()} ${os.arch()}`,
    [node, ...distinct((entry) => entry.tool), ...TOOLS.map(withVersion)].join(', '),
    distinct((entry) => LIBRARIES[entry.library])
      .map(withVersion)
      .join(', '),
    `\`--rounds ${rounds} --time ${time}${cpu ? ' --cpu' : ''}\`; load average at the end ${os.loadavg()[0].toFixed(1)}`,
  ]
    .filter(Boolean)
    .map((line) => `- ${line}`)
    .join('\n');
}

function withVersion(name) {
  // Not every package exports its manifest, so it is looked up by folder.
  const manifest = createRequire(import.meta.url)
    .resolve.paths(name)
    .map((folder) => join(folder, name, 'package.json'))
    .find(existsSync);
  return `${name} ${JSON.parse(readFileSync(manifest, 'utf8')).version}`;
}
