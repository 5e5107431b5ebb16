import { describe } from 'vitest';
import { noReadAfterAwait as rule } from '../src/rules/no-read-after-await.js';
import { cases, marks, withoutTypes, withTypes } from './testers.js';

const IMPORTS = `
import { Injector, type Dep } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, currentLifetime, keyedDep, lazyDep, rcDep } from '@ninelives/core';
import { evict, invalidate, refresh } from '@ninelives/core';
import { handOver } from '@ninelives/handover';
import { useInjected } from '@ninelives/react';`;

const LOCAL = `${IMPORTS}
class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({ socket: rcDep(() => 'socket') }));
  format(text: string) { return text; }
}`;
const IMPORTED = `${IMPORTS}
import { AppProvider, type AuthProvider } from './app-provider.js';`;

const reported = (marked: string) => ({ ...marks(marked, 'lateRead' as const), output: null });
const silent = (code: string) => ({ code });

describe.each([
  ['without types', withoutTypes],
  ['with types', withTypes],
])('%s', (_, tester) => {
  describe.each([
    ['a provider of this file', LOCAL],
    ['a provider of another file', IMPORTED],
  ])('%s', (_, head) => {
    const wiring = (code: string) => `${head}
      const Tasks = new Injector<object>('tasks');
      const registry = new DependencyRegistry(new AppProvider());
      ${code}`;
    const inMethod = (code: string) =>
      wiring(`registry.register(Tasks, (provider) => ({ async add() { ${code} } }));`);

    tester.run("a delegate's method", rule, {
      valid: cases(
        {
          'takes the dep first':
            'const { socket } = provider.app(); await x; invalidate(socket); evict(socket); await refresh(socket);',
          'names a wrapper': 'await x; invalidate(provider.app); evict(provider.app);',
          'refreshes in then':
            'const app = provider.app(); return x.then(() => refresh(app.socket));',
          'keeps its lifetime':
            'const { run } = currentLifetime(); await x; run(() => provider.app().socket());',
          'uses a value': 'const socket = provider.app().socket(); await x; socket.trim();',
          'calls a plain method': "await x; provider.format('a'); provider.format('b').trim();",
        },
        (code) => silent(inMethod(code)),
      ),
      invalid: cases(
        {
          'saves, then invalidates': 'await x; invalidate(«provider.app()».socket);',
          'saves, then refreshes':
            'await x; const { socket } = «provider.app()»; await refresh(socket);',
          'evicts in then': 'return x.then(() => evict(«provider.app()».socket));',
          'reads a wrapper and its dep': 'await x; return «provider.app().socket()»;',
          'reads a dep that it took': 'const app = provider.app(); await x; return «app.socket()»;',
          'asks for its lifetime too late': 'await x; «currentLifetime()».onDispose(stop);',
        },
        (code) => reported(inMethod(code)),
      ),
    });

    const late = '{ await x; return «provider.app().socket()»; }';
    tester.run('where a delegate is made', rule, {
      valid: [],
      invalid: cases(
        {
          'down a chain': `registry.register(A, f).register(Tasks, (provider) => ({ add: async () => ${late} }));`,
          'in a function with a name': `const make = (provider: AppProvider) => ({ async add() ${late} }); registry.register(Tasks, make);`,
          'in a helper': `function tasks(provider: AppProvider) { return { async add() ${late} }; } registry.register(Tasks, (it) => tasks(it));`,
          'in a lazy registration': `registry.registerLazy(Tasks, async () => (provider) => ({ async add() ${late} }));`,
          'in a chunk': `export const wire = (provider: AppProvider): TasksDelegate => ({ async add() ${late} });`,
          'for a registry that is given': `(it: DependencyRegistry<AppProvider>) => it.register(A, (provider) => ({ async add() ${late} }));`,
          'from a destructured provider':
            'registry.register(Tasks, ({ app }) => ({ add: async () => [await x, «app().socket()»] }));',
          'from what make has read': `registry.register(Tasks, (provider) => {
            const { socket } = provider.app();
            return { add: async () => [await x, «socket()»] };
          });`,
          'as a class': `class Delegate {
              constructor(private provider: AppProvider) {}
              async add() { await x; return «this.provider.app().socket()»; }
            }
            registry.register(Tasks, (provider) => new Delegate(provider));`,
          'nowhere in sight':
            'async (provider: AppProvider) => { await x; invalidate(«provider.app()».socket); };',
          'not at all, in create': `registry.create(async (provider) => ${late});`,
        },
        (code) => reported(wiring(code)),
      ),
    });
  });

  tester.run("another library's provider", rule, {
    valid: cases(
      {
        'in a function': 'async (auth: AuthProvider) => { await x; auth.session().token(); };',
        'in its register':
          "container.register('a', (it) => ({ async a() { await x; it.get().b(); } }));",
        'in its create': 'store.create(async (it) => { await x; it.get().b(); });',
      },
      (code) => silent(`${IMPORTED} ${code}`),
    ),
    invalid: [],
  });

  const inProvider = (members: string) => `${IMPORTS}
    class Provider extends ComponentProvider {
      readonly app = this.componentWrapper(() => ({ db: lazyDep(() => 1), socket: rcDep(() => 2) }));
      ${members}
    }`;
  const inBuilder = (code: string) =>
    inProvider(
      `page = this.componentWrapper(() => { const { db, socket } = this.app(); ${code} });`,
    );

  tester.run("a provider's own code", rule, {
    valid: cases(
      {
        'a method that reads first': inProvider(
          'async load() { const db = this.app().db(); await x; return db; }',
        ),
        'a plain method': inProvider('async load() { await x; return this.format(); } format() {}'),
        "a builder's later use of a lazyDep": inBuilder('x.then(() => db());'),
      },
      silent,
    ),
    invalid: [
      ...cases(
        {
          'a method': 'async load() { await x; return «this.app()».db(); }',
          'a private field': '#load = async () => { const { db } = this.app(); await x; «db()»; };',
          'a method that a factory gives a dep': `async load(db: Dep<number>) { await x; «db()»; }
            page = this.componentWrapper(() => rcDep(() => this.load(this.app().db)));`,
          'a wrapper from the constructor': `readonly user;
            constructor() { super(); this.user = this.componentWrapper(() => ({ id: rcDep(() => 1) })); }
            async load() { await x; «this.user().id()»; }`,
        },
        (members) => reported(inProvider(members)),
      ),
      {
        name: 'an rcDep in a listener',
        ...reported(inBuilder('events.on(async () => { await x; «socket()»; db(); });')),
      },
      {
        name: 'a method that reads for it',
        ...marks(
          inProvider('db() { return this.app().db(); } async load() { await x; «this.db()»; }'),
          'lateCall',
        ),
      },
      {
        name: 'a factory in the constructor',
        ...marks(
          inProvider(`constructor() { super();
            this.user = this.componentWrapper(() => ({ id: rcDep(() => 1) }));
            this.page = this.componentWrapper(() => rcDep(async ({ run }) => [await x, «this.user()»]));
          }`),
          'lateRead',
        ),
        output: inProvider(`constructor() { super();
            this.user = this.componentWrapper(() => ({ id: rcDep(() => 1) }));
            this.page = this.componentWrapper(() => rcDep(async ({ run }) => [await x, run(() => this.user())]));
          }`),
      },
    ],
  });

  tester.run('a handover', rule, {
    valid: [
      {
        name: 'of what the factory has read',
        code: inBuilder(`rcDep(async (lifetime) => {
        const store = db(); await x;
        return handOver(lifetime, 'rows', async () => [await x, store]);
      });`),
      },
    ],
    invalid: [
      {
        name: 'a late read in its load',
        code: inBuilder(
          "rcDep((lifetime) => handOver(lifetime, 'rows', async () => [await x, db()]));",
        ),
        errors: [
          {
            messageId: 'lateRead',
            data: {
              target: 'db',
              remedy:
                'The browser skips this `load`, so read it in the factory, before `handOver`.',
            },
          },
        ],
        output: null,
      },
    ],
  });

  const injecting = (select: string) => `${IMPORTS} Chat.injectWith(parent, ${select});`;

  tester.run('a select function', rule, {
    valid: [
      {
        name: 'calls first',
        code: injecting(
          'async (chat) => { const room = chat.room(id); await x; return room.title(); }',
        ),
      },
      {
        name: 'calls inside run',
        code: injecting('async (chat, { run }) => { await x; return run(() => chat.room(id)); }'),
      },
      {
        name: 'returns a callback',
        code: injecting('async (chat) => { await x; return { open: () => chat.room(id) }; }'),
      },
    ],
    invalid: [
      ...cases(
        {
          'is given the lifetime': ['(chat)', '(chat, lifetime)', 'lifetime.run'],
          'is given parentheses too': ['chat', '(chat, lifetime)', 'lifetime.run'],
          'has the lifetime': ['(chat, life)', '(chat, life)', 'life.run'],
          'is given run': ['(chat, { signal })', '(chat, { signal, run })', 'run'],
        },
        ([before, after, run]) => ({
          ...marks(injecting(`async ${before} => [await x, «chat.room(id)»]`), 'lateRead' as const),
          output: injecting(`async ${after} => [await x, ${run}(() => chat.room(id))]`),
        }),
      ),
      {
        name: 'of useInjected, with a destructured method',
        ...marks(
          `${IMPORTS} useInjected(Chat, ({ room }, it) => x.then(() => «room(id)»), []);`,
          'lateRead',
        ),
        output: `${IMPORTS} useInjected(Chat, ({ room }, it) => x.then(() => it.run(() => room(id))), []);`,
      },
      {
        name: 'has no place for the parameter',
        ...reported(injecting('async () => [await x, «currentLifetime()»]')),
      },
    ],
  });
});

withoutTypes.run('other delegates', rule, {
  valid: [],
  invalid: [
    {
      name: 'a component',
      ...reported(`${IMPORTS}
      import { TasksInjector } from './tasks.js';
      class Provider extends ComponentProvider {
        project = this.componentWrapper(() => {
          const task = keyedDep((id) => lazyDep(() => id));
          return { async reopen(id) { await x; return «task(id)»; } };
        });
      }
      new DependencyRegistry(new Provider()).register(TasksInjector, (it) => it.project());`),
    },
    {
      name: 'of a registry from another file',
      ...reported(`${IMPORTS}
      import { TasksInjector } from './tasks.js';
      registry.register(TasksInjector, (it) => ({ add: async () => [await x, «it.project().tasks()»] }));`),
    },
  ],
});
