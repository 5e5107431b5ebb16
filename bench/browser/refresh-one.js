import { showRows } from './live-rows.js';
import { IDS, sampler } from './page.js';

export async function prepare(library) {
  const { change, refreshOne } = await showRows(library);
  let turn = 0;
  return sampler(50, () => {
    // Each sample has rows from all over the list.
    const id = IDS[(turn++ * 97) % IDS.length];
    return change([id], () => refreshOne(id));
  });
}
