import { expect, test } from 'vitest';
import { screenIn } from '../src/development/screen-name.js';

const v8 = (...frames) => ['Error', ...frames.map((frame) => `    at ${frame}`)].join('\n');
const ours = [
  'new Claim (/lib/index.js:1:1)',
  'Slot.claim (/lib/index.js:2:1)',
  'useInjected (/lib/index.js:3:1)',
];
const renderer = ['renderWithHooks (/lib/react-dom.js:1:1)', 'App (/src/app.tsx:1:1)'];

test.each([
  ['a plain frame', ['Room (http://localhost:5173/src/room.tsx?t=1:4:10)'], 'Room'],
  ['a method', ['Object.Room [as render] (/src/room.tsx:4:10)'], 'Room'],
  ['a hook between', ['useRoom (/src/hooks.ts:1:1)', 'Room (/src/room.tsx:4:10)'], 'Room'],
  [
    'no name',
    ['useRoom (/src/hooks.ts:1:1)', 'http://localhost/src/room.tsx?t=1:4:10'],
    'room.tsx',
  ],
  ["Fast Refresh's name", ['_c (C:\\src\\room.tsx:4:10)'], 'room.tsx'],
  ['a name that only starts like a hook', ['userList (/src/users.tsx:4:10)'], 'users.tsx'],
  ['nothing', [], undefined],
])('a stack of V8 with %s', (_, frames, name) => {
  expect(screenIn(v8(...ours, ...frames, ...renderer))).toBe(name);
});

test.each([
  ['Room@http://localhost/src/room.tsx:4:10', 'Room'],
  ['@http://localhost/@fs/src/room.tsx:4:10', 'room.tsx'],
])('a stack of Firefox or Safari with %s', (frame, name) => {
  const inner = ['claim', 'Claim', 'useInjected'].map(
    (each) => `${each}@http://localhost/lib.js:1:1`,
  );
  const stack = [...inner, frame, 'react_stack_bottom_frame@http://localhost/react.js:1:1'];
  expect(screenIn(stack.join('\n'))).toBe(name);
});

test('a stack that ends before the renderer', () => {
  expect(screenIn(v8(...ours, 'Room (/src/room.tsx:4:10)'))).toBe('Room');
});
