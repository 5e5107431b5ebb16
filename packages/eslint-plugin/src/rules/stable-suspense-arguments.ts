import { ESLintUtils } from '@typescript-eslint/utils';
import { freshPartOf, type Fresh } from '../fresh-values.js';
import { functionAround } from '../syntax.js';
import { calledImport } from '../variables.js';

const message = (what: string, remedy: string) =>
  `This argument has ${what}. A screen that suspends as it mounts keeps no state or memo, so each ` +
  `retry would start a new load. ${remedy}`;

const ELSEWHERE = 'Pass plain data, or make it in a module or above the Suspense boundary.';
const ABOVE = 'Get it above the Suspense boundary, and pass it down.';

const messages: Record<Fresh, string> = {
  function: message('a function that is made during render', ELSEWHERE),
  instance: message('a class instance that is made during render', ELSEWHERE),
  id: message('an id from useId()', ABOVE),
  unique: message('the time, a random value or a new symbol', ABOVE),
};

export const stableSuspenseArguments = ESLintUtils.RuleCreator.withoutDocs({
  meta: {
    type: 'problem',
    docs: { description: 'Give `useSuspenseInjected` arguments that are equal at each retry' },
    schema: [],
    messages,
  },
  create(context) {
    const source = context.sourceCode;
    return {
      CallExpression(call) {
        if (calledImport(source, call) !== 'useSuspenseInjected') return;
        const render = functionAround(call);
        if (!render) return;
        for (const argument of call.arguments.slice(2)) {
          const fresh = freshPartOf(source, render, argument);
          if (fresh) context.report({ node: argument, messageId: fresh });
        }
      },
    };
  },
});
