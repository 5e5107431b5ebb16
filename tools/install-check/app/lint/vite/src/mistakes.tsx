import type { Dep, Injector } from '@ninelives/api';
import { rcDep } from '@ninelives/core';
import { useInjected, useSuspenseInjected } from '@ninelives/react';

declare const Chat: Injector<{ title(id: string): string; feed(url: URL): Promise<string> }>;

export const defineRepo = (db: Dep<number>) => rcDep(async () => [await 0, db()]);

export function Room({ id }: { id: string }) {
  const title = useInjected(Chat, (chat) => chat.title(id), []);
  const news = useSuspenseInjected(Chat, 'feed', new URL(id));
  return <p title={title}>{news}</p>;
}
