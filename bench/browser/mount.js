import { ledger } from '../services/room.js';
import { createPage, expect, IDS, roomScreens, sampler, SERVICES } from './page.js';

export async function prepare({ setUp }) {
  const { wrap, ...binding } = setUp();
  const { container, show } = createPage(wrap);
  const { list, takeRenders } = roomScreens(binding);

  return sampler(4, async () => {
    ledger.built = ledger.disposed = 0;
    const mounting = await show(list);
    expect('as the text', container.textContent, IDS.join(''));
    expect('disposals while mounted', ledger.disposed, 0);
    const unmounting = await show(() => null);
    expect('elements left', container.childElementCount, 0);
    expect('renders', takeRenders(), IDS.length);
    expect('services built', ledger.built, SERVICES);
    expect('services disposed', ledger.disposed, SERVICES);
    return mounting + unmounting;
  });
}
