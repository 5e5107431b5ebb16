// Plain classes, which know nothing of Ninelives or Query.
import { connect, renew, send, signIn } from './backend.js';

export class ApiClient {
  private token: string;
  private renewal?: Promise<void>;

  constructor(userId: string) {
    this.token = signIn(userId);
  }

  async request(path: string, signal: AbortSignal, body?: string): Promise<string[]> {
    const { token } = this;
    let response = await send(token, path, signal, body);
    if (response.status === 401) {
      if (this.token === token) await (this.renewal ??= this.renewToken()); // One for all.
      response = await send(this.token, path, signal, body);
    }
    if (!response.ok) throw new Error(`Status ${response.status}`);
    return response.json();
  }

  connect = connect;

  private async renewToken() {
    this.token = await renew(this.token).finally(() => (this.renewal = undefined));
  }
}

/** Its requests stop when it is disposed, and it sends no more. */
export class IssueRepo implements Disposable {
  private readonly api: ApiClient;
  private readonly open = new AbortController();

  constructor(api: ApiClient) {
    this.api = api;
  }

  list({ project }: { project: string }, signal: AbortSignal) {
    return this.api.request(`/issues/${project}`, AbortSignal.any([signal, this.open.signal]));
  }

  history(page: number) {
    return this.api.request(`/history/${page}`, this.open.signal);
  }

  add(project: string, title: string) {
    return this.api.request(`/issues/${project}`, this.open.signal, title);
  }

  [Symbol.dispose]() {
    this.open.abort();
  }
}
