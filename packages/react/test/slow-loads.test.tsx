import { expect, test } from 'vitest';
import { defer } from './support/chat.js';
import { ABANDON_AFTER, inEveryMode, pass, settle, setup } from './support/harness.js';
import { History, Loading, Wait } from './support/screens.js';

const inARow = <Loading children={<History id="a" children={<History id="b" />} />} />;

inEveryMode(() => {
  function start() {
    const app = setup();
    const pending = (id) => app.requests.findLast(({ name }) => name === `history ${id}`);
    const answer = (id) => settle(pending(id).resolve);
    const blocked = <Loading children={<History id="a" children={<Wait on={defer()} />} />} />;
    return {
      ...app,
      answer,
      blocked,
      isAlive: () => app.ledger.alive().includes('history a'),
      /** Loads `a` for a render that never commits, and lets it expire. */
      async expire() {
        await app.render(blocked);
        await answer('a');
        await app.render(null);
        await pass(2 * ABANDON_AFTER);
      },
    };
  }

  test('a value expires on time while the next load is pending', async () => {
    const { render, answer, isAlive } = start();
    await render(inARow);
    await answer('a');
    await pass(2 * ABANDON_AFTER);
    expect(isAlive()).toBe(false);
  });

  test('so does one that a screen showed and released before', async () => {
    const { render, answer, isAlive } = start();
    await render(<Loading children={<History id="a" />} />);
    await answer('a');
    await render(null);
    await render(inARow);
    await answer('a');
    await pass(2 * ABANDON_AFTER);
    expect(isAlive()).toBe(false);
  });

  test('one that has expired before waits for that load, and no longer', async () => {
    const { render, answer, expire, isAlive } = start();
    await expire();
    await render(inARow);
    await answer('a');
    await render(null);
    await pass(2 * ABANDON_AFTER);
    expect(isAlive()).toBe(true);
    await answer('b');
    await pass(2 * ABANDON_AFTER);
    expect(isAlive()).toBe(false);
  });

  test('it does not wait for a load that another render begins', async () => {
    const { render, answer, expire, blocked, isAlive } = start();
    await expire();
    await render(blocked);
    await answer('a');
    await render(<Loading children={<History id="c" />} />);
    await pass(2 * ABANDON_AFTER);
    expect(isAlive()).toBe(false);
  });
});
