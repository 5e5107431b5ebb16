import { exhaustiveDeps } from '../src/rules/exhaustive-deps.js';
import { stableSuspenseArguments } from '../src/rules/stable-suspense-arguments.js';
import { cases, marks, withoutTypes } from './testers.js';

const inScreen = (code: string) => `
import { useInjected, useInjectedCallback, useInjectedState, useSuspenseInjected } from '@ninelives/react';
import { useCallback, useId, useMemo, useRef, useState } from 'react';
import { useSearchParams } from 'react-router';
import { useSearchParams as useNextParams } from 'next/navigation';
const MS = { second: 1000, minute: 6 * 10 ** 4 };
export function Screen({ id, onDone }) {
  const [params, setParams] = useSearchParams();
  const state = useInjectedState(Chat, 'room', id);
  const { retry, value } = useInjectedState(Chat, 'room', id);
  ${code}
}`;
const suspending = (args: string) => inScreen(`useSuspenseInjected(Chat, 'find', ${args});`);
const watching = (args: string, setUp = '') =>
  inScreen(`${setUp} useInjectedState(Chat, 'find', ${args});`);

withoutTypes.run('useSuspenseInjected', stableSuspenseArguments, {
  valid: cases(
    {
      'search params as data':
        "params.toString(), `${params}`, params.get('q'), params.size, Object.fromEntries(params), [...params]",
      'an injected value': 'value, state.value',
      'a time rounded by a constant of an object': 'Math.floor(Date.now() / MS.minute)',
    },
    (args) => ({ code: suspending(args) }),
  ),
  invalid: [
    marks(suspending('«params», «{ filter: params }», «useSearchParams()[0]»'), 'params'),
    marks(suspending('«useNextParams()», «setParams»'), 'params'),
    marks(suspending('«retry», «state.retry»'), 'function'),
    marks(suspending('«Math.floor(Date.now() / -MS.second)»'), 'unique'),
  ],
});

withoutTypes.run('useInjectedState', stableSuspenseArguments, {
  valid: cases<Parameters<typeof watching>, { code: string }>(
    {
      'plain data and props': ['id, { ids: [id] }, onDone'],
      'what hooks keep': [
        'params, setParams, retry, state.retry, useId(), useRef(new Set()).current',
      ],
      state: [
        'at, set, tags',
        'const [at, set] = useState(Date.now), [tags] = useState(new Set());',
      ],
      memos: [
        "useMemo(() => new Filter(id), [id]), useCallback(() => id, [id]), useInjectedCallback(Chat, 'send')",
      ],
    },
    (row) => ({ code: watching(...row) }),
  ),
  invalid: [
    marks(watching('«() => id», «new Filter(id)», «{ at: Date.now() }»'), 'eachRender'),
    marks(watching('«filter»', 'const filter = new Filter(id);'), 'eachRender'),
  ],
});

withoutTypes.run('a select function', exhaustiveDeps, {
  valid: [
    inScreen('useInjected(Chat, (chat) => chat.onDrop(retry, state.retry), []);'),
    inScreen("useInjectedState(Chat, 'find', [id]);"),
  ],
  invalid: [
    {
      code: inScreen(
        'const deps = []; useInjected(Chat, (chat) => chat.of(value, state.status), deps);',
      ),
      errors: [{ messageId: 'missing', data: { names: '`value`, `state.status`' } }],
    },
  ],
});
