import { expect, test } from 'vitest';
import { until } from '../support.js';
import { loadIssues } from './app.js';
import { backend } from './backend.js';
import { LiveBadge } from './issues.js';
import { listOf, nextCall, startApp, takeCalls } from './support.js';

const livePage = (
  <>
    {listOf('a')}
    <LiveBadge />
  </>
);

function change(title: string) {
  backend.issues.a = [title];
  backend.connections.at(-1)!.dispatchEvent(new Event('message'));
}

async function goLive() {
  const app = startApp();
  app.show(livePage);
  await app.shows('a1 for ann', 'Live');
  change('start');
  await app.shows('start for ann', 'Live');
  takeCalls();
  return app;
}

test('events during a request abort nothing and share one more, so each answer shows', async () => {
  const { shows } = await goLive();
  backend.isSlow = true;
  change('0');
  for (const round of [0, 1, 2, 3]) {
    const call = await nextCall();
    for (let count = 1; count <= 5; count++) change(String(round * 5 + count));
    expect(call.signal.aborted).toBe(false);
    expect(backend.calls).toEqual([]);
    call.answer();
    await shows(`${round * 5} for ann`, 'Live');
  }

  (await nextCall()).answer();
  await shows('20 for ann', 'Live');
  expect(backend.calls).toEqual([]);
});

test('a list that is slow does not hold up the reload of another', async () => {
  const { shows, session } = await goLive();
  backend.isSlow = true;
  const loading = loadIssues(session, { project: 'b' });
  const slow = await nextCall();
  backend.isSlow = false;
  change('a2');
  await shows('a2 for ann', 'Live');
  slow.answer();
  await loading;
});

test("an event during a loader's request is not lost", async () => {
  const { show, shows, session } = startApp();
  show(<LiveBadge />);
  await shows('Live');
  backend.isSlow = true;
  const loading = loadIssues(session, { project: 'a' });
  const call = await nextCall();
  change('a2');
  backend.isSlow = false;
  call.answer();
  await loading;

  show(livePage);
  await shows('a2 for ann', 'Live');
});

test('the list loads with no socket, and catches up when there is one', async () => {
  const { show, shows, click } = startApp();
  backend.refusesSockets = true;
  show(livePage);
  await shows('a1 for ann', 'Go live');

  backend.issues.a = ['missed'];
  backend.refusesSockets = false;
  click();
  await shows('missed for ann', 'Live');
});

test('after an outage the list catches up, and follows the new socket', async () => {
  const { shows, shown } = await goLive();
  shown.length = 0;
  backend.refusesSockets = true;
  backend.connections[0].drop();
  await shows('start for ann', 'Connecting…');

  backend.issues.a = ['missed'];
  backend.refusesSockets = false;
  await shows('missed for ann', 'Live');
  change('pushed');
  await shows('pushed for ann', 'Live');
  expect(shown).not.toContain('Loading…');
});

test('the socket closes with the last screen that asks for it', async () => {
  const { show } = await goLive();
  show(listOf('a'));
  await until(() =>
    expect(backend.connections.map(({ signal }) => signal.aborted)).toEqual([true]),
  );
});
