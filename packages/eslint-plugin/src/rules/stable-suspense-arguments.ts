import { freshPartOf, type Fresh } from '../fresh-values.js';
import type { Between } from '../origins.js';
import { defineRule } from '../rule.js';
import { functionAround } from '../syntax.js';
import { calledImport } from '../variables.js';

const message = (what: string, remedy: string) =>
  `This argument has ${what}. A screen that suspends as it mounts keeps no state or memo, so each ` +
  `retry would start a new load. ${remedy}`;

const ELSEWHERE = 'Pass plain data, or make it in a module or above the Suspense boundary.';
const ABOVE = 'Get it above the Suspense boundary, and pass it down.';

const messages: Record<Fresh | 'eachRender', string> = {
  function: message('a function that is made during render', ELSEWHERE),
  instance: message('a class instance that is made during render', ELSEWHERE),
  params: message('the result of useSearchParams()', 'Pass `params.toString()`, or one value.'),
  id: message('an id from useId()', ABOVE),
  unique: message('the time, a random value or a new symbol', ABOVE),
  eachRender:
    'This argument is new at each render. `useInjectedState` injects again for a new argument, and ' +
    'its result renders the screen again. Pass plain data, or keep the value in state or a memo.',
};

/** The hooks whose result brings another render, which asks again unless the arguments are equal. */
const HOOKS = new Map<string | undefined, Between>([
  ['useSuspenseInjected', 'retries'],
  ['useInjectedState', 'updates'],
]);

export const stableSuspenseArguments = defineRule({
  meta: {
    type: 'problem',
    docs: { description: 'Give a hook that loads arguments that are equal at its next render' },
    schema: [],
    messages,
  },
  create(context) {
    const source = context.sourceCode;
    return {
      CallExpression(call) {
        const between = HOOKS.get(calledImport(source, call));
        const render = between && functionAround(call);
        if (!render) return;
        for (const node of call.arguments.slice(2)) {
          const fresh = freshPartOf(source, render, node, between);
          if (fresh)
            context.report({ node, messageId: between === 'retries' ? fresh : 'eachRender' });
        }
      },
    };
  },
});
