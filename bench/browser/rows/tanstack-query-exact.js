import * as usual from './tanstack-query.js';

export function setUp(load) {
  const { client, query, ...rest } = usual.setUp(load);
  return {
    ...rest,
    refreshOne: (id) => client.invalidateQueries({ queryKey: query(id).queryKey, exact: true }),
  };
}
