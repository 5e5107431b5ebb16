// The feature. It knows Query's hooks and its own injector, and nothing of the wiring.
import { Injector } from '@ninelives/api';
import { useInjected, useInjectedState } from '@ninelives/react';
import { useInfiniteQuery, useMutation, useQuery } from '@tanstack/react-query';
import type { UseInfiniteQueryOptions, UseMutationOptions } from '@tanstack/react-query';
import type { InfiniteData, QueryKey, UseQueryOptions } from '@tanstack/react-query';

type Issue = string;
export interface Filter {
  project: string;
}

export interface Issues {
  list(filter: Filter): UseQueryOptions<Issue[]>;
  add(project: string): UseMutationOptions<unknown, Error, string>;
  history(): UseInfiniteQueryOptions<string[], Error, InfiniteData<string[]>, QueryKey, number>;
  live(): Promise<void>;
}

export const IssuesInjector = new Injector<Issues>('issues');

export function IssueList({ filter }: { filter: Filter }) {
  const { data, error } = useQuery(useInjected(IssuesInjector, 'list', filter));
  return <p>{data?.join(', ') ?? error?.message ?? 'Loading…'}</p>;
}

export function AddIssue({ project }: { project: string }) {
  const { mutate, isPaused } = useMutation(useInjected(IssuesInjector, 'add', project));
  return (
    <button onClick={() => mutate('new')}>{isPaused ? 'Waiting' : `Add to ${project}`}</button>
  );
}

export function History() {
  const { data, error, fetchNextPage } = useInfiniteQuery(useInjected(IssuesInjector, 'history'));
  return (
    <>
      <p>{data?.pages.join(', ')}</p>
      <button onClick={() => fetchNextPage()}>{error ? 'Try again' : 'Load more'}</button>
    </>
  );
}

export function LiveBadge() {
  const { status, retry } = useInjectedState(IssuesInjector, 'live');
  if (status === 'failed') return <button onClick={retry}>Go live</button>;
  return <p>{status === 'ready' ? 'Live' : 'Connecting…'}</p>;
}
