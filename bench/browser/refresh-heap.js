import { showRows } from './live-rows.js';
import { IDS } from './page.js';

/** Returns a function that makes `count` refreshes, in rounds of one for each row. */
export async function prepare(library) {
  const { change, refreshOne } = await showRows(library);
  return async (count) => {
    for (let done = 0; done < count; done += IDS.length) {
      await change(IDS, () => Promise.all(IDS.map((id) => refreshOne(id))));
    }
  };
}
