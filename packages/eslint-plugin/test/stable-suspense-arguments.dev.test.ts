import type { Fresh } from '../src/fresh-values.js';
import { stableSuspenseArguments as rule } from '../src/rules/stable-suspense-arguments.js';
import { cases, marks, withoutTypes } from './testers.js';

const inScreen = (args: string, setUp = '') => `
import { useInjected, useSuspenseInjected as useLoaded } from '@ninelives/react';
import * as React from 'react';
import { useCallback, useId, useMemo, useRef, useState } from 'react';
import { nanoid } from 'nanoid';
const DAY = 24 * 60 * 60 * 1000, STARTED = Date.now(), clock = () => Date.now();
class Day extends Date {} class DueDate {}
const parser = new Parser(), byName = (a, b) => a.name - b.name;
export const makeScreen = (store = new Store()) => function Screen({ id, ids, onDone, sort = () => 0 }) {
  ${setUp}
  return useLoaded(Chat, 'history', ${args});
};`;

type Row = Parameters<typeof inScreen>;

const invalid = (fresh: Fresh, table: Record<string, Row>) =>
  cases(table, (row) => marks(inScreen(...row), fresh));

withoutTypes.run('stable-suspense-arguments', rule, {
  valid: cases<Row, { code: string }>(
    {
      'plain data': ["id, { ids: [...ids], page: 1 }, `#${id}`, id ?? 'none'"],
      'a prop': ['onDone'],
      'what a module made': ['parser, byName'],
      'what an outer function made': ['store'],
      "another hook's result": ['service', 'const service = useContext(Service);'],
      'dates and arrays': ["new Date(id), new TZDate(id, 'UTC'), new Array(3)"],
      'data from an instance': ['new URL(id).href, [...new Set(ids)], `${new URL(id)}`'],
      'data from a callback': ['ids.map((each) => each.trim())'],
      'a memo of data': ['key', 'const key = useMemo(() => ({ id }), [id]);'],
      'state of data': ['page, key', 'const [page] = useState(1), [key] = useState(() => [id]);'],
      'a ref': ['ref, ref.current', 'const ref = useRef(null);'],
      'an element': ['<Icon name={id} />'],
      'the stable part of an object': ['all.id', 'const all = { id, done() {} };'],
      'a function as a condition': ['done && id', 'const done = () => {};'],
      'a variable that is assigned again': ['done', 'let done = () => {}; done = onDone;'],
      'a subclass of Date': ['new Day(id)'],
      "today's date": [
        `new Date().toISOString().slice(0, 10), new Date().toISOString().split('T')[0],
        new Date().toDateString(), new Date().toLocaleDateString(), startOfDay(new Date()),
        new Date(Date.now() - DAY).toJSON().substring(0, 10), Temporal.Now.plainDateISO().toString(),
        new Date().toISOString().replace(/T.*/, ''), new Date().toLocaleString('en', { month: 'long' })`,
      ],
      'the year': [
        'new Date().getFullYear() - 1, `${now.getFullYear()}`',
        'const now = new Date();',
      ],
      'the first of the month': [
        'new Date(now.getFullYear(), now.getMonth())',
        'const now = new Date();',
      ],
      midnight: [
        'today, today.toISOString(), new Date(new Date().setUTCHours(0, 0, 0, 0))',
        'const today = new Date(); today.setHours(0, 0, 0, 0);',
      ],
      'a rounded time': [
        `Math.floor(now / DAY) * DAY, now - (now % DAY), (now / 6e4) | 0, ~~(now / 1000 / 60),
        Math.round(now / id), (now / DAY).toFixed()`,
        'const now = Date.now();',
      ],
      "today's date in state": ['day', 'const [day] = useState(() => new Date().toDateString());'],
      'a length of time': ['to - from', 'const to = Date.now(), from = to - DAY;'],
      'a test of the time': ["Date.now() > id, Date.now() > id ? 'past' : 'next'"],
      'a time from a module': ['STARTED - DAY, new Date(STARTED).toISOString()'],
      'the clock itself': ['Date.now, clock'],
      'a memo that fills a cache': [
        'filter',
        `const filter = useMemo(() => {
          if (cache.has(id)) return cache.get(id);
          const made = new Filter(id); cache.set(id, made); return made;
        }, [id]);`,
      ],
      'constants that name each other': ['a, c', 'const a = b + 1, b = [a], c = c.d;'],
      'the other hook': ['id', "useInjected(Chat, 'room', useId());"],
    },
    (row) => ({ code: inScreen(...row) }),
  ),
  invalid: [
    ...invalid('function', {
      'in place': ['id, «() => {}»'],
      'each of several': ['«() => {}», id, «function () {}»'],
      'in a constant': ['«done»', 'const done = () => {};'],
      declared: ['«done»', 'function done() {}'],
      bound: ['«onDone.bind(null, id)»'],
      'as a default': ['«sort»'],
      'deep in data': ['«{ id, steps: [{ done() {} }] }»'],
      spread: ['«{ ...all }»', 'const all = { id, done() {} };'],
      'taken from an object': ['«all.done», «done»', 'const all = { done() {} }, { done } = all;'],
      "in an element's props": ['«<Icon onClick={() => {}} />»'],
      'in one branch': ['«id ? onDone : () => {}», «onDone ?? (() => {})»'],
      'from useCallback': ['«done»', 'const done = useCallback(() => {}, []);'],
      'a setter': ['«setPage»', 'const [page, setPage] = useState(1);'],
    }),
    ...invalid('instance', {
      'in place': ['«new Filter(id)»'],
      'behind an assertion': ['«new Set(ids) as Ids»'],
      'a signal': [
        '«AbortSignal.timeout(5000)», «signal»',
        'const { signal } = new AbortController();',
      ],
      'a promise': ['«Promise.resolve(id)», «fetch(id)»'],
      'a date that is no Date': [
        '«new Temporal.PlainDate(2020, 1, 1)», «Temporal.PlainDate.from(id)», «new DueDate()»',
      ],
      "in a memo's constant": [
        '«set»',
        'const set = useMemo(() => { const it = new Set(); return it; });',
      ],
      'a regular expression': ['«/cats/»'],
      'from useMemo': ['«filter»', 'const filter = React.useMemo(() => new Filter(id), [id]);'],
      'in state': ['«filter»', 'const [filter] = useState(() => { return new Filter(); });'],
      'in a ref': ['«ref.current»', 'const ref = useRef(new Filter());'],
    }),
    ...invalid('id', {
      'in place': ['«useId()»'],
      'from a namespace': ['«{ key }»', 'const key = React.useId();'],
      'in text': ["«`form-${key}`», «'form-' + key»", 'const key = useId();'],
    }),
    ...invalid('unique', {
      'the time': ['«new Date()», «{ before: Date.now() }»'],
      arithmetic: [
        '«Date.now() - DAY», «+new Date()», «Date.now() / DAY», «-window.performance.now()»',
      ],
      'a date made from it': [
        '«{ since: new Date(since) }»',
        'const since = Date.now() - 7 * DAY;',
      ],
      'a date that is moved': ['«since»', 'const since = new Date(); since.setDate(1);'],
      'a date that keeps its milliseconds': [
        '«day»',
        'const day = new Date(); day.setHours(0, 0, 0);',
      ],
      'the time as a number': ['«new Date().getTime()», «Number(new Date())»'],
      'the time as text': [
        '«new Date().toISOString()», «`at ${Date.now()}`», «String(Date.now())»',
      ],
      'the time in seconds': [
        '«Math.floor(Date.now() / 1000)», «new Date().toJSON().slice(0, 19)»',
      ],
      'random text': [
        '«Math.random().toString(36).slice(2)», «nanoid()», «crypto.randomUUID().slice(0, 8)»',
      ],
      'a random number': ['«Math.floor(Math.random() * ids.length)»'],
      'a time with a bound': ['«Math.max(0, Date.now() - id)»'],
      'a time in a key': ["«JSON.stringify({ at: Date.now() })», «[id, Date.now()].join('-')»"],
      'a time with less punctuation': [
        "«iso.replace('Z', '')», «iso.replace(/[-:]/g, '')»",
        'const iso = new Date().toISOString();',
      ],
      'a symbol': ['«Symbol()»'],
      'the time in state': [
        '«a», «b»',
        'const [a] = useState(Date.now() - DAY), [b] = useState(() => new Date().toJSON());',
      ],
      'an initialiser with a name': [
        '«a», «b», «c»',
        'const [a] = useState(Date.now), [b] = useState(Math.random), [c] = useState(clock);',
      ],
      "an initialiser's constant": [
        '«since»',
        'const [since] = useState(() => { const now = Date.now(); return now - DAY; });',
      ],
      'a part of state': ['«range.to»', 'const [range] = useState({ to: Date.now() });'],
      'a random id in state': ['«key»', 'const [key] = useState(() => crypto.randomUUID());'],
    }),
  ],
});
