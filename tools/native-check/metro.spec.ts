import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { transformSync } from 'esbuild';
import { checkout, run } from '../install-check/shell.ts';
import type { Way } from '../install-check/ways.ts';
import { home, test } from './fixtures.ts';

type Mode = 'development' | 'production';

/** Babel's profile for React Native's Hermes, and one for the older Hermes, which has no classes. */
const PROFILES = { current: 'hermes-stable', old: 'default' };

const BINARIES = process.platform === 'darwin' ? 'osx-bin' : 'linux64-bin';
const WARNING_LEVEL = 2;

const STORY = {
  start: { shown: [], happened: [] },
  'sign in': { shown: ['Ada', 'Loading'], happened: ['open socket', 'open session', 'request'] },
  fail: { shown: ['Ada', 'Offline'], happened: [] },
  'try again': { shown: ['Ada', 'Loading'], happened: ['request'] },
  answer: { shown: ['Ada', 'Buy milk'], happened: [] },
  refresh: { shown: ['Ada', 'Buy milk'], happened: ['request'] },
  'answer anew': { shown: ['Ada', 'Buy bread'], happened: [] },
  'refresh again': { shown: ['Ada', 'Buy bread'], happened: ['request'] },
  'sign out': { shown: [], happened: ['abort', 'close session', 'close socket'] },
};

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

/** Gives the path of the bundle. */
async function bundle(way: Way, entry: string, mode: Mode, profile: string) {
  const out = join(home(), `${way.name}-${entry}.${mode}.bundle`);
  await run(home(), process.execPath, 'bundle.mjs', `${way.name}/${entry}.js`, out, mode, profile);
  return out;
}

/** Gives the result that the app prints, and each warning or error. */
async function runOnHermes(file: string) {
  const parts = [read(home(), 'phone/engine.js'), read(home(), 'phone/host.js'), read(file)];
  writeFileSync(file, parts.join('\n'));
  const hermes = `node_modules/hermes-engine-cli/${BINARIES}/hermes`;
  const { stdout } = await run(home(), hermes, '-w', '-Xmicrotask-queue', file);
  const lines = stdout.trim().split('\n');
  const printed = lines.map((line) => JSON.parse(line));
  return {
    result: printed.find(({ result }) => result)?.result,
    complaints: printed.filter(({ level }) => level >= WARNING_LEVEL).map(({ text }) => text),
  };
}

const withoutComments = (file: string) =>
  transformSync(read(file), { minifyWhitespace: true, treeShaking: false }).code;

/** How the sentences in a package's `development` folder begin. */
function developmentPhrases(name: string): string[] {
  const folder = join(checkout, 'packages', name, 'src/development');
  return readdirSync(folder).flatMap(
    (file) => read(folder, file).match(/(?<=^[^*/\n]*['`])[A-Z]\w*( \w+){4}/gm) ?? [],
  );
}

for (const mode of ['development', 'production'] as const) {
  test(`the app runs on Hermes and Fabric in ${mode}`, async ({ way }) => {
    const { result, complaints } = await runOnHermes(await bundle(way, 'main', mode, PROFILES.old));
    // React logs each error that a boundary catches.
    expect.soft(complaints).toEqual([expect.stringContaining('Offline')]);
    expect(result).toEqual({
      symbols: ['undefined', 'undefined'],
      copies: { api: 1, config: 1, core: 1, handover: 1, inspect: 1, react: 1 },
      story: STORY,
      mistake: expect.stringMatching(/^NOT_REGISTERED: missing/),
    });
    expect(result.mistake.includes('registry.register('), 'has a hint').toBe(
      mode === 'development',
    );
  });
}

// This reads what Metro gives, since Hermes's optimiser would hide what Metro has kept.
test('a release has no development code', async ({ way }) => {
  const development = withoutComments(await bundle(way, 'copies', 'development', PROFILES.current));
  const release = withoutComments(await bundle(way, 'release', 'production', PROFILES.current));
  expect(release.includes('NOT_REGISTERED'), 'has the core').toBe(true);
  for (const name of ['core', 'react']) {
    const phrases = developmentPhrases(name).filter((phrase) => development.includes(phrase));
    expect(phrases.length, `phrases of ${name} to look for`).toBeGreaterThan(5);
    expect.soft(phrases.filter((phrase) => release.includes(phrase))).toEqual([]);
  }
});

test("React Native's own Hermes compiles a release", async ({ way }) => {
  const file = await bundle(way, 'release', 'production', PROFILES.current);
  const hermesc = `node_modules/hermes-compiler/hermesc/${BINARIES}/hermesc`;
  await run(home(), hermesc, '-w', '-O', '-emit-binary', '-out', `${file}.hbc`, file);
  expect(read(`${file}.hbc`).includes('NOT_REGISTERED'), 'has the core').toBe(true);
});
