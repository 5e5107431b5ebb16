// The examples of docs/lifetimes.md, which shows excerpts of this file, and of keepAlive in rules.md.
import type { Dep } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, newDep, rcDep } from '@ninelives/core';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { serviceIn } from './support.js';

const log: string[] = [];
beforeEach(() => void log.splice(0));
const Service = serviceIn(log);

class Socket extends Service {
  constructor() {
    super('socket');
  }
}
class RoomRepo extends Service {
  readonly socket: Socket;

  constructor(id: string, socket: Socket) {
    super('repo', id);
    this.socket = socket;
  }
}
class RoomModel extends Service {
  constructor(repo: RoomRepo) {
    super('model of', repo.title);
  }
}
class Editor extends Service {
  toolbar?: Toolbar;
}
class Toolbar extends Service {
  readonly editor: Editor;

  constructor(editor: Editor) {
    super('toolbar');
    this.editor = editor;
  }
}
const fetchToken = async (signal: AbortSignal) => (signal.aborted ? 'nothing' : 'token');
const connect = async (token: string, socket: Socket) => new Service(token, 'on', socket.title);

class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({ socket: rcDep(() => new Socket()) }));

  readonly room = this.componentWrapper((id: string) => {
    const { socket } = this.app();
    const repo = rcDep(() => new RoomRepo(id, socket()));
    return { repo, model: newDep(() => new RoomModel(repo())) };
  });

  readonly sync = this.componentWrapper(() => {
    const { socket } = this.app();
    const connection = rcDep(async ({ signal, run }) => {
      const token = await fetchToken(signal);
      return connect(token, run(socket)); // After an await, read through `run`.
    });
    return { connection };
  });

  readonly page = this.componentWrapper(() => {
    const editor: Dep<Editor> = rcDep(() => new Editor(), {
      wire: (value) => (value.toolbar = toolbar()),
    });
    const toolbar = rcDep(() => new Toolbar(editor()));
    return { editor, toolbar };
  });

  readonly lingering = this.componentWrapper(() => {
    const editor: Dep<Editor> = rcDep(() => new Editor('editor'), {
      wire: () => toolbar(),
      keepAlive: 10_000,
    });
    const toolbar = rcDep(() => new Toolbar(editor()), { keepAlive: 5000 });
    return { editor };
  });
}

const provider = new AppProvider();
const registry = new DependencyRegistry(provider);

function hold<T>(read: () => T) {
  const lifetime = registry.open();
  return { value: lifetime.run(read), release: lifetime.dispose };
}

test('a screen that goes takes with it what only it held, users first', async () => {
  const screens = ['a', 'a', 'b'].map((id) => hold(() => provider.room(id).model()));
  log.length = 0;
  await screens[2].release();
  expect(log.splice(0)).toEqual(['close model of repo b', 'close repo b']);
  await screens[1].release();
  await screens[0].release();
  expect(log.slice(1)).toEqual(['close model of repo a', 'close repo a', 'close socket']);
});

test('an async dep holds what it reads through run', async () => {
  const { value, release } = hold(() => provider.sync().connection());
  await value;
  expect(log.splice(0)).toEqual(['open socket', 'open token on socket']);
  await release();
  expect(log).toEqual(['close token on socket', 'close socket']);
});

test('objects that need each other end together', async () => {
  const { value, release } = hold(() => provider.page().editor());
  expect(value.toolbar?.editor).toBe(value);
  log.length = 0;
  await release();
  expect(log).toHaveLength(2);
});

test('in a ring the periods add up, and a holder of either starts them over', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  await hold(() => provider.lingering().editor()).release();
  log.length = 0;
  await vi.advanceTimersByTimeAsync(14_000);
  await hold(() => provider.lingering().editor()).release();
  await vi.advanceTimersByTimeAsync(14_999);
  expect(log).toEqual([]);
  await vi.advanceTimersByTimeAsync(1);
  expect(log).toEqual(['close toolbar', 'close editor']);
});
