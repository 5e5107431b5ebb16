import { QueryClient, QueryClientProvider, useSuspenseQuery } from '@tanstack/react-query';
import { createElement } from 'react';

export function setUp(load) {
  const client = new QueryClient({ defaultOptions: { queries: { staleTime: Infinity } } });
  const query = (id) => ({ queryKey: ['row', id], queryFn: () => load(id) });
  return {
    client,
    query,
    wrap: (children) => createElement(QueryClientProvider, { client }, children),
    useRow: (id) => useSuspenseQuery(query(id)).data,
    refreshOne: (id) => client.invalidateQueries({ queryKey: ['row', id] }),
    refreshAll: () => client.invalidateQueries({ queryKey: ['row'] }),
  };
}
