import type { Message, Room } from '../features/common/domain.ts';

export class ChatApi {
  constructor(
    private readonly base: string,
    private readonly user: string,
  ) {}

  rooms(signal: AbortSignal): Promise<Room[]> {
    return this.get('/rooms', signal);
  }

  history(room: string, signal: AbortSignal): Promise<Message[]> {
    return this.get(`/rooms/${encodeURIComponent(room)}/messages`, signal);
  }

  private async get<T>(path: string, signal: AbortSignal): Promise<T> {
    const headers = { 'x-session': String(new URLSearchParams({ user: this.user })) };
    const response = await fetch(this.base + path, { headers, signal });
    if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
    return response.json();
  }
}
