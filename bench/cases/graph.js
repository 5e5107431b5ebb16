import assert from 'node:assert/strict';
import {
  Feed,
  Filter,
  Header,
  Logo,
  Menu,
  Page,
  Pager,
  Profile,
  Search,
  Sidebar,
} from '../services/page.js';

const objectsIn = (value) => [value, ...Object.values(value).flatMap(objectsIn)];

export function prepare(library) {
  const build = library.graph();
  return {
    operation: () => build(),
    verify(results) {
      const expected = new Page(
        new Header(new Logo(), new Search()),
        new Feed(new Pager(), new Filter()),
        new Sidebar(new Menu(), new Profile()),
      );
      for (const { value } of results) assert.deepEqual(value, expected);
      const distinct = new Set(results.flatMap(({ value }) => objectsIn(value)));
      assert.equal(distinct.size, 10 * results.length);
    },
  };
}
