// What the app of docs/adopting.md had before: singletons, and another container.
import { asFunction, createContainer } from 'awilix';
import axios from 'axios';

export const log: string[] = [];

/** It answers by itself, with the header that it was sent. */
export const http = axios.create({
  adapter: async (config) => ({
    data: config.headers.Authorization,
    status: 200,
    statusText: 'OK',
    headers: {},
    config,
  }),
});

export const container = createContainer<{ logger: Logger }>().register({
  logger: asFunction(() => new Logger()).singleton(),
});

export class Logger {
  write(line: string) {
    log.push(line);
  }
  [Symbol.dispose]() {
    log.push('close logger');
  }
}

export class Room {
  readonly id: string;
  private readonly logger: Logger;
  private readonly client: typeof http;
  isOpen = true;

  constructor(id: string, client: typeof http, logger: Logger) {
    this.id = id;
    this.client = client;
    this.logger = logger;
    logger.write(`open ${id}`);
  }
  async send(text: string) {
    const { data } = await this.client.post<string>(`/rooms/${this.id}`, text);
    this.logger.write(`${this.isOpen ? 'sent' : 'lost'} ${text}`);
    return data;
  }
  close() {
    this.isOpen = false;
    this.logger.write(`close ${this.id}`);
  }
}

export class Session {
  readonly token = `token ${log.push('open session')}`;
}
