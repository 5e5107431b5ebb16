// @vitest-environment node
import { RegistryProvider, useSuspenseInjected } from '@ninelives/react';
import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { Suspense } from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import { renderToReadableStream } from 'react-dom/server.browser';
import { describe, expect, test, vi } from 'vitest';
import { Chat, createServer, tick } from './support/app.js';
import { expectNoComplaints } from './support/console.js';

const ELEMENT = /<script type="application\/json" data-ninelives>.*?<\/script>/g;
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 5 });
const nextTask = () => new Promise((resolve) => setTimeout(resolve));

/** Many chunks' worth of tags. */
function History({ room }) {
  const text = useSuspenseInjected(Chat, 'history', room);
  const item = (_, at) => <li key={at} title={`${text} ${at}`} children={`${text}!`} />;
  return <ol>{Array.from({ length: 800 }, item)}</ol>;
}

const late = (room) => <Suspense key={room} fallback="…" children={<History room={room} />} />;

const renderers = {
  into(page, handover) {
    const response = new PassThrough();
    const stream = renderToPipeableStream(page, {
      onShellReady: () => stream.pipe(handover ? handover.into(response) : response),
    });
    return response;
  },
  async through(page, handover) {
    const stream = await renderToReadableStream(page);
    return Readable.fromWeb(handover ? handover.through(stream) : stream);
  },
};

describe.each(Object.keys(renderers))('%s', (method) => {
  function stream(children, { isWoven = true } = {}) {
    expectNoComplaints();
    const server = createServer();
    const page = <RegistryProvider registry={server.registry}>{children}</RegistryProvider>;
    const state = { ...server, html: '', hasEnded: false };
    const response = Promise.resolve(renderers[method](page, isWoven && server.handover));
    state.response = response.then((body) =>
      body
        .setEncoding('utf8')
        .on('data', (text) => (state.html += text))
        .on('end', () => (state.hasEnded = true)),
    );
    state.answer = async (room) => {
      const load = await until(() => server.loads.find(({ key }) => key === room));
      load.resolve(`said in ${room}`);
    };
    return state;
  }

  test.each([
    ['reads at once', false],
    ['is slow', true],
  ])('each value is ahead of its HTML, and in no tag, for a visitor who %s', async (_, isSlow) => {
    async function render(options) {
      const rooms = ['one', 'two', 'three'];
      const page = stream(
        <main>{[<History key="" room="shell" />, rooms.map(late)]}</main>,
        options,
      );
      await page.answer('shell');
      await until(() => page.html);
      const response = await page.response;
      if (isSlow) response.pause();
      for (const room of rooms) await page.answer(room).then(nextTask).then(nextTask);
      response.resume();
      await until(() => page.hasEnded);
      return page.html;
    }

    const html = await render();
    for (const room of ['shell', 'one', 'two', 'three']) {
      const [before, after, ...more] = html.split(`["said in ${room}"]`);
      expect([before.includes(`said in ${room}`), more]).toEqual([false, []]);
      expect(after.split(`said in ${room}!`)).toHaveLength(801);
    }
    for (const { index } of html.matchAll(ELEMENT)) {
      const before = html.slice(0, index);
      expect(before.split('<ol>').length).toBe(before.split('</ol>').length);
      expect(before).toMatch(/(^|>)$/);
    }
    const lists = (html) => html.match(/<ol>.*?<\/ol>/g).sort();
    expect(lists(html)).toEqual(lists(await render({ isWoven: false })));
  });

  test('a load is announced with the shell, and its value waits for no HTML', async () => {
    const page = stream(<main>{late('slow')}</main>);
    page.history('prefetched');
    await until(() => page.html.includes('</main>'));
    expect(page.html).toMatch(
      /^<script[^>]+>{"\w+":"announced","\w+":"announced"}<\/script><main>/,
    );
    await page.answer('prefetched');
    await until(() => page.html.includes('said in prefetched'));
    await page.answer('slow');
    await until(() => page.hasEnded);
  });

  test('a load that no screen waits for does not hold the page back', async () => {
    const page = stream(<main />);
    page.history('prefetched');
    await until(() => page.hasEnded);
    await page.answer('prefetched');
    await nextTask();
    expect(page.html).not.toContain('said in');
  });

  test('in a document, the first values are at the end of the head', async () => {
    const text = { __html: '"</head><body>"' };
    const page = stream(
      <html>
        <head>
          <meta charSet="utf-8" />
          <script dangerouslySetInnerHTML={text} />
          <style dangerouslySetInnerHTML={text} />
        </head>
        <body>
          <History room="a" />
        </body>
      </html>,
    );
    await page.answer('a');
    await until(() => page.hasEnded);
    const outline = page.html.replace(ELEMENT, '[values]');
    expect(outline).toMatch(/^<!DOCTYPE html><html><head><meta .*<\/style>\[values]<\/head><body>/);
  });
});

describe('a first burst', () => {
  test.each([
    '<!DOCTYPE html><html>|<body><p>',
    '<html lang="en"><HEAD><!-- </head> --><title></head></title>|</HEAD>',
    '\n<!doctype html><html><head><meta charset="utf-8">|',
    '<!-- Licence --><!doctype html><meta charset="utf-8">|<div id="root"></div>',
    '<html><head><template><p></p></template>|</head>',
    '|<header>é</header>',
    '| Text <b></b>',
    '|<!--$-->Text<!--/$-->',
  ])('gets its values at the bar of %j', async (expected) => {
    const { history, handover } = createServer(() => 1);
    await history('a');
    const html = new Blob([expected.replace('|', '')]).stream();
    expect((await new Response(handover.through(html)).text()).replace(ELEMENT, '|')).toBe(
      expected,
    );
  });
});

describe('into', () => {
  test('tells its writer to wait while the response is full, and loses nothing', async () => {
    const response = new PassThrough();
    const input = createServer().handover.into(response);
    const burst = 'x'.repeat(10_000);
    let written = 0;
    for (let hasRoom = true; hasRoom && written < 100; written++) {
      hasRoom = input.write(burst);
      await nextTask();
    }
    expect(written).toBeLessThan(100);

    const drained = once(input, 'drain');
    const received = response.toArray();
    await drained;
    input.end();
    await once(input, 'finish');
    expect((await received).join('')).toBe(burst.repeat(written));
  });

  test('leaves a tag and a character whole, though their parts come in different ticks', async () => {
    const { handover, history, loads } = createServer();
    const response = new PassThrough();
    const input = handover.into(response);
    history('a');
    const bytes = Buffer.from('<p title="猫">');
    input.write(bytes.subarray(0, 11));
    await tick();
    loads[0].resolve('said');
    await tick();
    input.end(bytes.subarray(11));
    const html = Buffer.concat(await response.toArray()).toString();
    expect(html.replace(ELEMENT, '|')).toBe('|<p title="猫">');
    expect(html).toContain('said');
  });

  test('flushes each burst through compression', async () => {
    const calls = [];
    const response = new Writable({ write: (chunk, _, done) => done(void calls.push(`${chunk}`)) });
    response.flush = () => calls.push('flush');
    const input = createServer().handover.into(response);
    input.write('<p');
    input.write('>');
    await tick();
    expect(calls).toEqual(['<p>', 'flush']);
  });

  test.each([
    ['has left', (response) => response.destroy(), () => {}],
    ['leaves', () => {}, (response) => response.destroy()],
    ['has a broken connection', () => {}, (response) => response.destroy(new Error('Reset'))],
  ])('closes when the visitor %s, so that React stops', async (_, before, after) => {
    const response = new PassThrough();
    before(response);
    const input = createServer().handover.into(response);
    after(response);
    await once(input, 'close');
    expect(input.writableFinished).toBe(false);
  });

  test.each([
    ['has room', 10],
    ['is full', 100_000],
  ])("writes the shell ahead of a template's next tag, if the response %s", async (_, length) => {
    const [response, text] = [new PassThrough(), 'x'.repeat(length)];
    const { handover } = createServer();
    const stream = renderToPipeableStream(
      <main>
        {[...'abc'].map((key) => (
          <p key={key}>{text}</p>
        ))}
      </main>,
      {
        onShellReady() {
          const input = handover.into(response);
          response.write('<div id="root">');
          stream.pipe(input);
          response.write('</div>');
        },
      },
    );
    const html = (await response.toArray()).join('');
    expect(html).toBe(`<div id="root"><main>${`<p>${text}</p>`.repeat(3)}</main></div>`);
  });

  test.each([
    ['write', 'HTML', (input) => input.write('<p></p>')],
    ['write', 'a notice', (_, { history }) => void history('a')],
    ['flush', 'HTML', (input) => input.write('<p></p>')],
    ['end', 'the last HTML', (input) => input.end()],
  ])('fails the request alone if %s throws for %s', async (method, _, proceed) => {
    const [server, response, error] = [createServer(), new PassThrough(), new Error('Refused')];
    const input = server.handover.into(response);
    input.write('<p></p>');
    await tick();
    response[method] = () => {
      throw error;
    };
    proceed(input, server);
    expect(await once(response, 'error')).toEqual([error]);
    expect([input.destroyed, server.errors]).toEqual([true, [error]]);
  });

  test("passes React's failure on to the response", async () => {
    const [response, error] = [new PassThrough(), new Error('The render failed')];
    const input = createServer().handover.into(response);
    input.on('error', () => {}).destroy(error);
    expect(await once(response, 'error')).toEqual([error]);
  });
});

describe('through', () => {
  test('reads no further than its reader does', async () => {
    let pulls = 0;
    const pull = async (controller) => {
      pulls++;
      await nextTask().then(nextTask);
      controller.enqueue(new TextEncoder().encode('<p></p>'));
    };
    const { handover } = createServer();
    const reader = handover.through(new ReadableStream({ pull }, { highWaterMark: 0 })).getReader();
    const linger = async () => {
      for (let task = 0; task < 20; task++) await nextTask();
    };
    await linger();
    expect(pulls).toBe(0);
    await reader.read();
    await linger();
    expect(pulls).toBe(1);
  });

  test('passes on a cancellation one way, and a failure the other', async () => {
    const cancel = vi.fn();
    const reader = createServer().handover.through(new ReadableStream({ cancel })).getReader();
    const reading = reader.read();
    await nextTask();
    await reader.cancel('left');
    expect([cancel.mock.calls, (await reading).done]).toEqual([[['left']], true]);

    const error = new Error('The render failed');
    const failing = new ReadableStream({ pull: (controller) => controller.error(error) });
    await expect(createServer().handover.through(failing).getReader().read()).rejects.toBe(error);
  });
});
