import { describe } from 'vitest';
import { noReadAfterAwait as rule } from '../src/rules/no-read-after-await.js';
import { cases, marks, withoutTypes, withTypes } from './testers.js';

const inBuilder = (code: string) => `
import type { Dep, Lifetime } from '@ninelives/api';
import { ComponentProvider, keyedDep, lazyDep, newDep, override, rcDep } from '@ninelives/core';

class Provider extends ComponentProvider {
  readonly app = this.componentWrapper(() => {
    const socket = rcDep(() => new Socket());
    return { socket, now: () => Date.now(), user: keyedDep((id: string) => newDep(() => id)) };
  });
  readonly room = this.componentWrapper((id: string) => ({ ...this.app(), log: lazyDep(() => id) }));
  readonly page = this.componentWrapper(() => {
    const app = this.app();
    const db = lazyDep(() => new Database());
    ${code}
  });
  format() {}
}`;

const inFactory = (code: string) => inBuilder(`rcDep(async (lifetime) => { ${code} });`);

/** The fix puts each marked call inside `lifetime.run`. */
const wrapped = (marked: string) => ({
  ...marks(marked, 'lateRead' as const),
  output: marked.replace(/«(db|socket|ws)\(\)»|«(.*?)»/g, (_, dep, call) =>
    dep ? `lifetime.run(${dep})` : `lifetime.run(() => ${call})`,
  ),
});
const unfixed = (marked: string) => ({ ...marks(marked, 'lateRead' as const), output: null });

describe.each([
  ['without types', withoutTypes],
  ['with types', withTypes],
])('%s', (_, tester) => {
  tester.run('what is read', rule, {
    valid: cases(
      {
        'an ordinary function': 'await x; fetch(); parse(); Date.now();',
        "a component's plain function": 'await x; app.now();',
        "a provider's plain method": 'await x; this.format();',
        'a method of a value': 'const store = db(); await x; store.socket();',
        'a name that shadows a dep': 'const db = () => 1; await x; db();',
        'a dep that is only passed on': 'await x; return new Repo(db);',
        'a function that calls itself': 'const poll = () => poll(); await x; poll();',
        'constants that name each other': 'const a = b, b = a; await x; a();',
      },
      (code) => ({ code: inFactory(code) }),
    ),
    invalid: cases(
      {
        'a lazyDep': 'await x; «db()».flush();',
        'a dep of a component': 'await x; «app.socket()»;',
        'a destructured dep': 'const { socket } = app; await x; «socket()»;',
        'a renamed dep': 'const { socket: ws } = this.app(); await x; «ws()»;',
        'an alias': 'const ws = app.socket; await x; «ws()»;',
        'a wrapper': 'await x; «this.app()»;',
        'a wrapper and its dep, as one': "await x; «this.room('a').log()».trim();",
        'a dep that a spread passed on': "const room = this.room('a'); await x; «room.socket()»;",
        'a keyed dep': "await x; «app.user('ann')»;",
        'a provider in a variable': 'const provider = this; await x; «provider.app().socket()»;',
        'a dep behind an assertion': 'await x; «app.socket!()»;',
        'an optional call': 'await x; «db?.()»;',
        'each of several': 'await x; new Repo(«db()», «app.socket()»);',
      },
      (code) => wrapped(inFactory(code)),
    ),
  });
});

withoutTypes.run('when it is read', rule, {
  valid: cases(
    {
      'before the await': 'const store = db(); await store.open(); return store;',
      'as what is awaited': 'await db().open();',
      'in an earlier argument': 'connect(db(), await x);',
      'all at once': 'await Promise.all([db(), app.socket()]);',
      'in the other branch': 'if (a) await x; else db();',
      'in the other half of a condition': 'return a ? await x : db();',
      'past a branch that returns': 'if (a) { await x; return; } db();',
      'past a branch that throws': 'if (a) throw await x; db();',
      'in another case': 'switch (a) { case 1: await x; break; default: db(); }',
      'in a loop that its await leaves': 'for (const a of b) { db(); if (a) return await x; }',
      'as what a loop goes over': 'for (const row of db().rows) await row;',
      'as what for await goes over': 'for await (const row of db().rows()) use(row);',
      'beside an await using': 'await using file = open(); db();',
      'in a catch with no await before it': 'try { a(); } catch { db(); } await x;',
      "after another function's await": 'const wait = async () => await x; wait(); db();',
      'inside run': 'await x; lifetime.run(() => this.app().socket());',
      'as the argument of run': 'await x; lifetime.run(db).flush();',
      'at the start of an async run': 'await x; await lifetime.run(async () => db());',
      'in a callback inside run': 'await x; lifetime.run(() => ids.map((id) => app.user(id)));',
      'in an injection': 'await x; Chat.injectWith(lifetime, () => db());',
      'in a method of the value': 'await x; return { async save() { await y; db(); } };',
      'in a disposer': 'await x; lifetime.onDispose(() => db().flush());',
      'in a listener': "await x; socket.on('message', () => db().add());",
      'in an early callback': 'await Promise.all(ids.map(async (id) => await app.user(id)));',
      'in a generator that is not started': 'function* rows() { yield db(); } await x; rows();',
    },
    (code) => ({ code: inFactory(code) }),
  ),
  invalid: cases(
    {
      'in a later argument': 'connect(await x, «db()»);',
      'in a second await': 'await db().open(); await «db()».migrate();',
      'after an await that may be skipped': 'if (a) await x; «db()»;',
      'after a short circuit': 'a ?? (await x); «db()»;',
      'in a case that is fallen into': 'switch (a) { case 1: await x; default: «db()»; }',
      "in a loop's next turn": 'for (const row of rows) { «db()».add(row); await x; }',
      "in a loop's test": 'while («db()».busy) await x;',
      'in for await': 'for await (const row of rows) «db()».add(row);',
      'after for await': 'for await (const row of rows) use(row); «db()»;',
      'after the block of an await using': '{ await using file = open(); } «db()»;',
      'in a catch': 'try { a(); return await x; } catch { «db()»; }',
      'in a finally': 'try { a(); return await x; } finally { «db()»; }',
      'in map': 'await x; ids.map((id) => «app.user(id)»);',
      'in Array.from': 'await x; Array.from(ids, (id) => «app.user(id)»);',
      'in a map of deps': 'await x; «ids.map(app.user)»;',
      'in an async callback': 'ids.map(async (id) => { await x; «app.user(id)»; });',
      'in a function that is called at once': 'await x; (() => «db()»)();',
      "in a promise's executor": 'await x; new Promise((resolve) => «db()».open(resolve));',
      'in then': 'return x.then(() => «db()»);',
      'after an await inside run': 'lifetime.run(async () => { db(); await x; «db()»; });',
      'in a helper that awaits': 'async function load() { await x; «db()»; } load(); load();',
    },
    (code) => wrapped(inFactory(code)),
  ),
});

const remedy = 'Move it above the await, or inside `lifetime.run`.';

withoutTypes.run('through a helper', rule, {
  valid: [inBuilder('const save = () => db().save(); rcDep(async () => { save(); await x; });')],
  invalid: [
    {
      code: inBuilder(`const save = () => open().save(), open = () => db();
        rcDep(async ({ run }) => { await x; save(); });`),
      output: inBuilder(`const save = () => open().save(), open = () => db();
        rcDep(async ({ run }) => { await x; run(() => save()); });`),
      errors: [{ messageId: 'lateCall', data: { callee: 'save', target: 'db', remedy } }],
    },
    unfixed(inBuilder('const load = async () => { await x; «db()»; }; rcDep(load); newDep(load);')),
    unfixed(inBuilder('const load = async () => { await x; «db()»; }; rcDep((_) => load());')),
  ],
});

const late = (make: string) =>
  `const db = ${make}(f); ${make}(async (lifetime) => { await x; «db()»; });`;

withoutTypes.run('what a factory is', rule, {
  valid: cases(
    {
      'a function of the same name': `function rcDep() {} ${late('rcDep').replace(/[«»]/g, '')}`,
      'any other async function': inBuilder('async function save() { await x; db(); }'),
      'a hook of a dep': inBuilder('rcDep(f, { async dispose() { await x; db(); } });'),
      'an object that spreads itself': inFactory(
        'const a = { ...b }, b = { ...a }; await x; a.c();',
      ),
      'a class that extends itself': `import { rcDep } from '@ninelives/core';
        class A extends A { a = rcDep(async () => { await x; this.b(); }); }`,
    },
    (code) => ({ code }),
  ),
  invalid: [
    ...cases(
      {
        'an aliased import': `import { rcDep as shared } from '@ninelives/core'; ${late('shared')}`,
        'an import from git': `import { newDep } from 'ninelives/core'; ${late('newDep')}`,
        "an app's own re-export": `import { lazyDep } from '../di'; ${late('lazyDep')}`,
        'a namespace': `import * as core from '@ninelives/core'; ${late('core.lazyDep')}`,
        require: `const { rcDep } = require('@ninelives/core'); ${late('rcDep')}`,
        'import()': `const core = await import('@ninelives/core'); ${late('core.rcDep')}`,
        'one that is not async': inBuilder('rcDep((lifetime) => x.then(() => «db()»));'),
        'a keyed one': inBuilder('keyedDep((id) => rcDep(async (lifetime) => [await x, «db()»]));'),
        'one with a name': inBuilder(
          'async function make(lifetime: Lifetime) { await x; «db()»; } rcDep(make);',
        ),
        'a dep as a parameter': inBuilder(
          'const repo = (ws: Dep<Socket>) => rcDep(async (lifetime) => [await x, «ws()»]);',
        ),
        'a provider as a parameter': inBuilder(
          'const f = (p: Provider) => rcDep(async (lifetime) => [await x, «p.app().socket()»]);',
        ),
      },
      wrapped,
    ),
    unfixed(inBuilder('override(this.app, { socket: async (real) => [await x, «real()»] });')),
  ],
});

withoutTypes.run('the fix', rule, {
  valid: [],
  invalid: [
    ...cases(
      {
        'adds the parameter': ['()', '(lifetime)', 'lifetime.run'],
        'takes its name': ['(life)', '(life)', 'life.run'],
        'takes a destructured run': ['({ run })', '({ run })', 'run'],
        'takes a renamed run': ['({ run: within })', '({ run: within })', 'within'],
        'adds run to a pattern': ['({ signal })', '({ signal, run })', 'run'],
      },
      ([before, after, run]) => ({
        ...marks(inBuilder(`rcDep(async ${before} => [await x, «db()»]);`), 'lateRead' as const),
        output: inBuilder(`rcDep(async ${after} => [await x, ${run}(db)]);`),
      }),
    ),
    {
      name: 'adds the parameter once for two reads',
      ...marks(inBuilder('rcDep(async () => [await x, «db()», «db()»]);'), 'lateRead' as const),
      output: [
        inBuilder('rcDep(async (lifetime) => [await x, lifetime.run(db), db()]);'),
        inBuilder('rcDep(async (lifetime) => [await x, lifetime.run(db), lifetime.run(db)]);'),
      ],
    },
    ...cases(
      {
        'not around an await': 'rcDep(async (lifetime) => «app.user(await x)»);',
        'not in an optional chain': 'rcDep(async (lifetime) => [await x, «db?.()».size]);',
        'not for a dep given to then': 'rcDep((lifetime) => «x.then(db)»);',
        'not if the name is in use': 'rcDep(async () => [await lifetime.x, «db()»]);',
        'not if run is in use': 'rcDep(async ({ signal }) => { const run = await x; «db()»; });',
        'not if it is shadowed': 'rcDep(async (it) => x.then((it) => «db()»));',
        'not if its type lacks run': 'rcDep(async ({ signal }: Options) => [await x, «db()»]);',
      },
      (code) => unfixed(inBuilder(code)),
    ),
  ],
});

const acrossFiles = (setUp: string, read: string) => `
import { ComponentProvider, rcDep } from '@ninelives/core';
import { AppProvider, AuthProvider } from './app-provider.js';

class Settings extends AppProvider {
  constructor(private main: AppProvider, private auth: AuthProvider) { super(); }
  readonly settings = this.componentWrapper(() => {
    ${setUp}
    return { form: rcDep(async (lifetime) => [await x, ${read}]) };
  });
}`;

const fromBuilder = [
  wrapped(acrossFiles('const { socket } = this.main.app();', '«socket()»')),
  wrapped(acrossFiles('const app = this.app();', '«app.socket()»')),
];

withoutTypes.run('a provider from another file, without types', rule, {
  valid: [
    acrossFiles('', 'this.auth.session().token()'),
    acrossFiles('const session = this.auth.session();', "session.allows('edit')"),
  ],
  invalid: fromBuilder,
});

withTypes.run('a provider from another file, with types', rule, {
  valid: [
    acrossFiles('const { token } = this.auth.session();', 'token()'),
    acrossFiles('const { now } = this.main.app();', 'now()'),
  ],
  invalid: [
    ...fromBuilder,
    wrapped(acrossFiles('const provider = this.main;', '«provider.app().socket()»')),
    wrapped(acrossFiles('', '«this.app()»')),
    wrapped(acrossFiles('const { avatar } = this.app();', "«avatar('ann')»")),
  ],
});
