// @vitest-environment node
// Pages are cut at random bytes, with a value posted at each cut, and then given to a real parser.
import { RegistryProvider, useSuspenseInjected } from '@ninelives/react';
import fc from 'fast-check';
import { PassThrough, Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { parse } from 'parse5';
import { Suspense } from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import { describe, expect, test } from 'vitest';
import { Chat, createServer, tick } from './support/app.js';

const nextTask = () => new Promise(setImmediate);

/** Markup that is only text where these tests put it. */
const DECOY = 'é🐈 <div></div></head></body><!--/$--> &amp; <b';

const TRAPS = [
  ...['textarea', 'script', 'style', 'title', 'noscript', 'iframe', 'xmp'].map(
    (name) => `<${name}>${DECOY} </${name}s></${name.toUpperCase()} >`,
  ),
  `<script><!-- <script> </script> ${DECOY} --></script>`,
  `<script><!--><script></script>`,
  `<script src="a.js"/>${DECOY}</script>`,
  `<!-- ${DECOY.replace('-->', '')} --!><!--><?pi <div>`,
  `<img alt="${DECOY}" title='">' src=a"b>`,
  '<svg><title/><path/><foreignObject><div></div></foreignObject><style>a>b{}</style></svg>',
  '<math><mi>x</mi></math>',
  '<template><div><div></div></div></template>',
  '<table><colgroup><col><col></colgroup><tr><td><div></div>one<td>two</table>',
  '<select><option>one<option>two</select>',
  '<pre>\n\n<b>code</b></pre>',
  '<ul><li>one<li><p>two</ul>',
  '<p>1 < 2 &amp; <b>é</b> 🐈<br>three</span>four</p>',
  '<div>one<!-- -->two</div>',
  '<!--$?--><template id="B:0"></template><div><div></div></div><!--/$-->',
  '<div hidden id="S:0"><div></div>text</div>',
];

/** What a stream may hold around React's bursts. */
const TEMPLATES = [
  ['', ''],
  [
    '<!DOCTYPE html><html><head><meta charset="utf-8"><title>é</title></head><body>',
    '</body></html>',
  ],
  ['\n<!doctype html><meta charset="utf-8">\n<p>Banner<div id="root">', '</div>'],
];

const burst = fc
  .tuple(fc.array(fc.constantFrom(...TRAPS), { minLength: 1, maxLength: 4 }), fc.boolean())
  .map(([traps, isWrapped]) => (isWrapped ? `<main>${traps.join('')}</main>` : traps.join('')));

const isOurs = (node) => node.attrs?.some(({ name }) => name === 'data-ninelives');

/** Gives the parsed page without our elements, and those with their ancestors. */
function read(html) {
  const ours = [];
  function shapeOf(node, ancestors) {
    const children = (node.content ?? node).childNodes ?? [];
    const path = [...ancestors, node];
    ours.push(...children.filter(isOurs).map((element) => ({ element, ancestors: path })));
    const shapes = children.filter((child) => !isOurs(child)).map((child) => shapeOf(child, path));
    return [node.nodeName, node.mode, node.attrs, node.value ?? node.data, shapes];
  }
  return { shape: shapeOf(parse(html), []), ours };
}

/** React removes a fallback, and all that is in it. */
function isInBoundary(node) {
  const siblings = node.parentNode?.childNodes ?? [];
  const marks = siblings.slice(0, siblings.indexOf(node)).map(({ data }) => data);
  return marks.lastIndexOf('$?') > marks.lastIndexOf('/$');
}

function expectUnharmed(woven, plain) {
  const { shape, ours } = read(woven);
  expect(shape).toEqual(read(plain).shape);
  for (const { element, ancestors } of ours) {
    for (const { nodeName } of ancestors)
      expect(nodeName).toMatch(/^(#document|html|head|body|div|main)$/);
    expect([...ancestors, element].some(isInBoundary)).toBe(false);
  }
  const notices = ours.flatMap(({ element }) =>
    Object.values(JSON.parse(element.childNodes[0].value)),
  );
  return notices.filter(Array.isArray).flat();
}

/** Each gives a stream to write the page to, and the promise of what comes out. */
const methods = {
  into(handover) {
    const response = new PassThrough();
    return [handover.into(response), response.setEncoding('utf8').toArray()];
  },
  through(handover) {
    const input = new PassThrough();
    const output = Readable.fromWeb(handover.through(Readable.toWeb(input)));
    return [input, output.setEncoding('utf8').toArray()];
  },
};

describe.each(Object.keys(methods))('%s', (method) => {
  test('leaves any page as it was, with each value ahead of the next burst', async () => {
    const pages = fc.tuple(
      fc.constantFrom(...TEMPLATES),
      fc.array(burst, { minLength: 1, maxLength: 3 }),
      fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1 }),
    );
    const isWovenWell = async ([[start, end], contents, lengths]) => {
      const bursts = contents.map((content, index) => `<hr id="burst${index}">${content}`);
      const plain = start + bursts.join('') + end;
      const bytes = Buffer.from(plain);
      const { handover, history, registry } = createServer((at) => `posted at ${at}.`);
      const [input, output] = methods[method](handover);

      const cuts = [];
      for (let at = 0; at < bytes.length;) {
        cuts.push(at);
        await history(at);
        const length = lengths[cuts.length % lengths.length];
        input.write(bytes.subarray(at, at + length));
        at += length;
        await nextTask();
      }
      input.end();
      const woven = (await output).join('');
      await registry.dispose();

      const posted = cuts.map((at) => `posted at ${at}.`);
      expect(expectUnharmed(woven, plain).sort()).toEqual(posted.sort());
      for (const index of bursts.keys()) {
        const tag = `<hr id="burst${index}">`;
        const lastCut = cuts.findLast((at) => at <= bytes.indexOf(tag));
        expect(woven.indexOf(`posted at ${lastCut}.`)).toBeLessThan(woven.indexOf(tag));
      }
    };
    await fc.assert(fc.asyncProperty(pages, isWovenWell), { seed: 1, numRuns: 200 });
  });

  test.each(['<textarea>a', '<p title="a', '<!-- a', '<svg>', 'a</'])(
    'adds nothing to a page that ends in %j',
    async (html) => {
      const { handover, history } = createServer(() => 'late');
      const [input, output] = methods[method](handover);
      input.write(`<p>${html}`);
      await nextTask();
      await history('a');
      input.end();
      expect((await output).join('')).toBe(`<p>${html}`);
    },
  );
});

test("React's page keeps its text for a slow visitor, through a stream in between", async () => {
  const text = 'Dear team, '.repeat(10_000);
  const History = () => <p>{useSuspenseInjected(Chat, 'history', 'a')}</p>;

  async function visit(isWoven) {
    const { handover, registry, loads } = createServer();
    const chunks = [];
    const visitor = new Writable({
      write(chunk, _, done) {
        chunks.push(chunk);
        loads[0].resolve('said');
        tick()
          .then(nextTask)
          .then(() => done());
      },
    });
    const stream = renderToPipeableStream(
      <RegistryProvider registry={registry}>
        <main>
          <textarea defaultValue={text} />
          <style dangerouslySetInnerHTML={{ __html: text }} />
          <Suspense children={<History />} />
        </main>
      </RegistryProvider>,
      {
        onShellReady: () =>
          stream.pipe(new PassThrough()).pipe(isWoven ? handover.into(visitor) : visitor),
      },
    );
    await finished(visitor);
    return Buffer.concat(chunks).toString();
  }

  expect(expectUnharmed(await visit(true), await visit(false))).toEqual(['said']);
});
