import { notifyManager } from '@tanstack/react-query';
import * as usual from './tanstack-query.js';

export function setUp(load) {
  // By default it tells screens after a `setTimeout`.
  notifyManager.setScheduler(queueMicrotask);
  const { client, query, ...rest } = usual.setUp(load);
  // `invalidateQueries` compares the key with that of every query.
  return { ...rest, refreshOne: (id) => client.fetchQuery({ ...query(id), staleTime: 0 }) };
}
