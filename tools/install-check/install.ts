// Copies ./app out of the checkout once for each way, and installs Ninelives there.
// The tarballs are packed from the working tree. The git URL installs the committed HEAD.
import { mkdtemp, readdir, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { copyFor } from './copy.ts';
import { checkout, run } from './shell.ts';
import { WAYS } from './ways.ts';

const specifiers = {
  async tarballs(folder: string) {
    await run(checkout, 'npm', 'pack', '-w', 'packages', '--pack-destination', folder);
    return (await readdir(folder)).filter((name) => name.endsWith('.tgz')).map((tgz) => `./${tgz}`);
  },
  async git() {
    const { stdout: head } = await run(checkout, 'git', 'rev-parse', 'HEAD');
    return [`git+${pathToFileURL(join(checkout, '.git'))}#${head.trim()}`];
  },
};

export default async function install() {
  const home = await realpath(await mkdtemp(join(tmpdir(), 'ninelives-install-')));
  const remove = () => rm(home, { recursive: true, force: true });
  process.env.NINELIVES_INSTALLS = home;
  try {
    for (const way of WAYS) {
      console.log(`Installing from ${way.name}...`);
      const folder = join(home, way.name);
      await copyFor(way, new URL('app', import.meta.url), folder);
      const flags = ['--prefer-offline', '--no-audit', '--no-fund'];
      await run(folder, 'npm', 'install', ...flags, ...(await specifiers[way.name](folder)));
    }
  } catch (error) {
    await remove();
    throw error;
  }
  return remove;
}
