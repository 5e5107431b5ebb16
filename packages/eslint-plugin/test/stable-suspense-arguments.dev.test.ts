import type { Fresh } from '../src/fresh-values.js';
import { stableSuspenseArguments as rule } from '../src/rules/stable-suspense-arguments.js';
import { cases, marks, withoutTypes } from './testers.js';

const inScreen = (args: string, setUp = '') => `
import { useInjected, useSuspenseInjected as useLoaded } from '@ninelives/react';
import * as React from 'react';
import { useCallback, useId, useMemo, useRef, useState } from 'react';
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
      'a random id in state': ['«key»', 'const [key] = useState(() => crypto.randomUUID());'],
    }),
  ],
});
