import { ledger } from '../services/room.js';
import { createPage, expect, IDS, roomScreens, sampler, SERVICES } from './page.js';

export async function prepare({ setUp }) {
  const { wrap, ...binding } = setUp();
  const { container, show } = createPage(wrap);
  const { list, takeRenders } = roomScreens(binding);
  await show(list);
  takeRenders();

  return sampler(20, async () => {
    const time = await show(list);
    expect('as the text', container.textContent, IDS.join(''));
    expect('renders', takeRenders(), IDS.length);
    expect('services built', ledger.built, SERVICES);
    expect('services disposed', ledger.disposed, 0);
    return time;
  });
}
