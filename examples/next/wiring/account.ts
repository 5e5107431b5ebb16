/** Who is visiting, and how to fetch on their behalf. */
export interface Account {
  readonly user: string;
  fetchMessages(room: string, signal: AbortSignal): Promise<string[]>;
}

/** Has a bot answer after a moment, in place of a backend. */
export const guest: Account = {
  user: 'guest',
  fetchMessages: (room, signal) =>
    new Promise((resolve, reject) => {
      const messages = [`Welcome to #${room}.`, 'Open the console to see services open and close.'];
      const timer = setTimeout(resolve, 300, messages);
      signal.addEventListener('abort', () => {
        clearTimeout(timer);
        reject(signal.reason);
      });
    }),
};
