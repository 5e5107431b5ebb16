import { ComponentProvider, keyedDep, lazyDep, rcDep } from '@ninelives/core';

export class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({
    socket: rcDep(() => 'socket'),
    avatar: keyedDep((user: string) => lazyDep(() => user)),
    now: () => 0,
  }));

  format(text: string) {
    return text;
  }
}

/** Has the names of ours, and nothing else. */
export type Dep<T> = () => T;
export declare class AuthProvider {
  session(): { token: Dep<string> };
}
