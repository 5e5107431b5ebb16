import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE_COMPONENTS, EXAMPLE, FIXTURE, next } from './next';

async function build(app: string): Promise<string> {
  rmSync(join(app, '.next'), { recursive: true, force: true });
  const { log, errors, closed } = next('build', app);
  const [code] = await closed;
  if (code !== 0) throw new Error([`next build failed in ${app}`, ...log, ...errors].join('\n'));
  return log.join('\n');
}

export default async function buildApps() {
  process.env.EXAMPLE_BUILD_LOG = await build(EXAMPLE);
  process.env.CACHE_COMPONENTS_BUILD_LOG = await build(CACHE_COMPONENTS);
  await build(FIXTURE);
}
