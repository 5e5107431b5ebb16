import { showRows } from './live-rows.js';
import { IDS, sampler } from './page.js';

export async function prepare(library) {
  const { change, refreshAll } = await showRows(library);
  return sampler(2, () => change(IDS, refreshAll));
}
