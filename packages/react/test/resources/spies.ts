// Watches the browser's own functions, so that no count depends on the wiring under test.

class Tally {
  private readonly given = [];
  private requests = 0;
  private pending = 0;
  /** How many requests came while another was open, opening or closing. */
  private clashes = 0;

  constructor(private readonly isOpen) {}

  count() {
    const { given, requests, pending, clashes } = this;
    return { requests, open: given.filter(this.isOpen).length + pending, clashes };
  }

  async follow(request) {
    if (this.count().open > 0) this.clashes++;
    this.requests++;
    this.pending++;
    try {
      this.given.push(await request);
      return this.given.at(-1);
    } finally {
      this.pending--;
    }
  }
}

function wrap(owner, name, wrapper) {
  const original = owner[name];
  owner[name] = function (...args) {
    return wrapper(original.apply(this, args));
  };
}

const camera = new Tally((stream) => stream.getTracks().some((it) => it.readyState === 'live'));
wrap(navigator.mediaDevices, 'getUserMedia', (request) => camera.follow(request));

const closedWriters = new WeakSet();
const journal = new Tally((writer) => !closedWriters.has(writer));
wrap(FileSystemFileHandle.prototype, 'createWritable', async (request) => {
  const writer = await journal.follow(request);
  wrap(writer, 'close', (closing) => closing.then(() => closedWriters.add(writer)));
  return writer;
});

// A request for a lock is pending until the lock has been released.
const lock = new Tally(() => false);
wrap(navigator.locks, 'request', (request) => lock.follow(request));

const database = new Tally((connection) => {
  try {
    return Boolean(connection.transaction('notes'));
  } catch {
    return false;
  }
});
wrap(indexedDB, 'open', (request) => {
  const success = new Promise((resolve) => request.addEventListener('success', resolve));
  void database.follow(success.then(() => request.result));
  return request;
});

export const spies = { camera, journal, lock, database };
