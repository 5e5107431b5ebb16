// The installed files go to the browser as they are, through an import map.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { join, relative } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { build } from 'esbuild';
import { LIFE, test as base } from './fixtures.ts';
import { ENTRIES } from './ways.ts';

const OTHERS = [
  'react',
  'react/jsx-runtime',
  'react-dom/client',
  'dot-properties',
  'devalue',
  '@dagrejs/dagre',
];

/** Does a CDN's part: React ships no ES modules, so other people's packages are made into some. */
async function convertOthers(app: string) {
  const require = createRequire(join(app, 'package.json'));
  const modules = OTHERS.map((name) => `'${name}': require('${name}')`);
  await build({
    stdin: { contents: `export default { ${modules} };`, resolveDir: app },
    bundle: true,
    format: 'esm',
    define: { 'process.env.NODE_ENV': '"production"' },
    outfile: join(app, 'others.js'),
  });
  return new Map(
    OTHERS.map((name) => [
      `/others/${name}`,
      `import others from '/others.js';
       export const { ${Object.keys(require(name)).filter((key) => key !== 'default')} } = others['${name}'];`,
    ]),
  );
}

const test = base.extend<{ site: string }>({
  async site({ app, way }, provide) {
    const { resolve } = createRequire(join(app, 'package.json'));
    const ours = ENTRIES.map((entry) => way.prefix + entry);
    const imports = Object.fromEntries([
      ...OTHERS.map((name) => [name, `/others/${name}`]),
      ...ours.map((name) => [name, `/${relative(app, resolve(name))}`]),
    ]);
    const made = await convertOthers(app);
    made.set(
      '/',
      `<!doctype html>
       <link rel="icon" href="data:," />
       <script type="importmap">${JSON.stringify({ imports })}</script>
       <script src="/screen-life.js"></script>`,
    );
    const server = createServer(async ({ url = '/' }, response) => {
      const body = made.get(url) ?? (await readFile(join(app, url)).catch(() => undefined));
      const type = url === '/' ? 'text/html' : 'text/javascript';
      response.writeHead(body ? 200 : 404, { 'content-type': `${type}; charset=utf-8` }).end(body);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await provide(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    server.close();
  },
});

const live = (page: Page) => page.evaluate('screenLife((name) => import(name))');

test('a screen lives and ends with no bundler and no process', async ({ page, site }) => {
  await page.goto(site);
  expect(await page.evaluate('typeof process')).toBe('undefined');
  expect(await live(page)).toEqual(LIFE);
});

test('a screen lives and ends in a browser without Symbol.dispose', async ({ page, site }) => {
  // Well-known symbols cannot be deleted, so this replaces `Symbol` with a copy that lacks them.
  await page.addInitScript(() => {
    const Native = Symbol;
    const members = Object.entries(Object.getOwnPropertyDescriptors(Native));
    const older = Object.fromEntries(members.filter(([name]) => !/dispose/i.test(name)));
    globalThis.Symbol = Object.defineProperties((name?: string) => Native(name), older) as never;
  });
  await page.goto(site);
  expect(await live(page)).toEqual(LIFE);
  expect(await page.evaluate('typeof (Symbol.dispose ?? Symbol.asyncDispose)')).toBe('undefined');
});
