// They are written as the README's are, so without the symbols each disposer is named "undefined".

/** Answers when it is told to, and keeps a log of all that happens. */
export class Server {
  log = [];
  waiting = new Set();

  request(signal) {
    this.log.push('request');
    return new Promise((resolve, reject) => {
      const settle = (reply) => {
        signal.removeEventListener('abort', abort);
        this.waiting.delete(settle);
        if (reply instanceof Error) reject(reply);
        else resolve(reply);
      };
      const abort = () => {
        this.log.push('abort');
        settle(new Error('Aborted'));
      };
      signal.addEventListener('abort', abort);
      this.waiting.add(settle);
    });
  }

  answer(reply) {
    for (const settle of this.waiting) settle(reply);
  }

  /** What has happened since the last call. */
  news() {
    return this.log.splice(0);
  }
}

export class Socket {
  constructor(server) {
    this.server = server;
    server.log.push('open socket');
  }

  [Symbol.dispose]() {
    this.server.log.push('close socket');
  }
}

export class Session {
  constructor(name, { server }) {
    this.name = name;
    this.server = server;
    server.log.push('open session');
  }

  async [Symbol.asyncDispose]() {
    await Promise.resolve();
    this.server.log.push('close session');
  }
}
