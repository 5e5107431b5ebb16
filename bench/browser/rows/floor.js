// What React itself takes to show a row's new value in a transition. Nothing is shared or disposed.
import { startTransition, use, useLayoutEffect, useState } from 'react';

export function setUp(load) {
  const firstLoads = new Map();
  const setters = new Map();

  function firstLoad(id) {
    if (!firstLoads.has(id)) firstLoads.set(id, load(id));
    return firstLoads.get(id);
  }

  function useRow(id) {
    const [refreshed, setRefreshed] = useState();
    useLayoutEffect(() => void setters.set(id, setRefreshed), [id]);
    return refreshed ?? use(firstLoad(id));
  }

  async function refreshOne(id) {
    const row = await load(id);
    startTransition(() => setters.get(id)(row));
  }

  return {
    wrap: (children) => children,
    useRow,
    refreshOne,
    refreshAll: () => Promise.all([...setters.keys()].map(refreshOne)),
  };
}
