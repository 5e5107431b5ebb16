import { DependencyRegistry, rcDep } from '@ninelives/core';
import { handOver, sendHandover } from '@ninelives/handover';
import type { ServerResponse } from 'node:http';
import type { PipeableStream } from 'react-dom/server';
import { expectTypeOf, test } from 'vitest';

test('a dep has the type of its load', () => {
  const history = rcDep((lifetime) => handOver(lifetime, 'history', async () => ['Hello']));
  expectTypeOf(history).toEqualTypeOf<() => Promise<string[]>>();
  // @ts-expect-error A load that has begun could not be skipped.
  rcDep((lifetime) => handOver(lifetime, 'history', Promise.resolve(1)));
});

test("the streams fit React's and the platform's", () => {
  const handover = sendHandover(new DependencyRegistry());
  (({}) as PipeableStream).pipe(handover.into({} as ServerResponse));
  expectTypeOf(handover.through(new ReadableStream())).toExtend<BodyInit>();
  // @ts-expect-error It is no Node.js stream.
  handover.into(new WritableStream());
});
