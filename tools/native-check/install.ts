// Copies ./app out of the checkout, and installs React Native there with the packages that it can use.
// The root package is packed too, which gives the files that a git URL installs.
import { cp, mkdtemp, readdir, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { copyFor } from '../install-check/copy.ts';
import { checkout, run } from '../install-check/shell.ts';
import { WAYS } from '../install-check/ways.ts';

const PACKAGES = ['api', 'core', 'react', 'config', 'devtools', 'handover', 'testing'];

async function pack(folder: string) {
  const chosen = [...PACKAGES.map((name) => `./packages/${name}`), '.'];
  await run(checkout, 'npm', 'pack', ...chosen, '--pack-destination', folder);
  return (await readdir(folder)).filter((name) => name.endsWith('.tgz')).map((tgz) => `./${tgz}`);
}

export default async function install() {
  const home = await realpath(await mkdtemp(join(tmpdir(), 'ninelives-native-')));
  const remove = () => rm(home, { recursive: true, force: true });
  process.env.NINELIVES_INSTALLS = home;
  try {
    console.log('Installing beside React Native...');
    await cp(new URL('app', import.meta.url), home, { recursive: true });
    for (const way of WAYS) await copyFor(way, join(home, 'src'), join(home, way.name));
    // The panel's peer, react-dom, is left out: a release must bundle without it.
    const flags = ['--legacy-peer-deps', '--prefer-offline', '--no-audit', '--no-fund'];
    await run(home, 'npm', 'install', ...flags, ...(await pack(home)));
  } catch (error) {
    await remove();
    throw error;
  }
  return remove;
}
