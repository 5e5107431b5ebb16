import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import { missingDeps } from '../missing-deps.js';
import { defineRule } from '../rule.js';
import { functionAround, isFunction, type Node } from '../syntax.js';
import { calledImport, resolve, type Source } from '../variables.js';

export const exhaustiveDeps = defineRule({
  meta: {
    type: 'problem',
    docs: { description: 'List all that a select function uses in the `deps` of `useInjected`' },
    hasSuggestions: true,
    schema: [],
    messages: {
      missing:
        'The select function uses {{names}}, which its deps lack, so the screen would keep a ' +
        'value from an earlier render. Add to the deps, or call a method: ' +
        "`useInjected(injector, 'method', ...args)`.",
      add: 'Add {{names}} to the deps.',
    },
  },
  create(context) {
    const source = context.sourceCode;
    return {
      CallExpression(call) {
        const [injector, select, deps] = call.arguments;
        if (!injector || !select || !deps || calledImport(source, call) !== 'useInjected') return;
        const render = functionAround(call);
        const list = resolve(source, deps);
        const body = resolve(source, select);
        if (!render || !isSelect(source, body) || !isKnownList(list)) return;

        const lackedBy = (node: Node) => missingDeps(source, render, node, [injector, list]);
        // A select function with a name may itself be listed. If not, what it uses is to be.
        const missing = lackedBy(select).length > 0 ? lackedBy(body) : [];
        if (missing.length === 0) return;
        const data = { names: missing.map((name) => `\`${name}\``).join(', ') };
        const fix = (fixer: TSESLint.RuleFixer) => append(source, fixer, list, missing);
        const suggest = list === deps ? [{ messageId: 'add' as const, data, fix }] : [];
        context.report({ node: deps, messageId: 'missing', data, suggest });
      },
    };
  },
});

/** Anything else may be the name of a method, with an array as its argument. */
const isSelect = (source: Source, node: Node) =>
  isFunction(node) || calledImport(source, node) === 'useCallback';

/** A custom hook may pass on its caller's deps, which could hold anything. */
const isKnownList = (node: Node): node is TSESTree.ArrayExpression =>
  node.type === 'ArrayExpression' && !node.elements.some((item) => item?.type === 'SpreadElement');

function append(
  source: Source,
  fixer: TSESLint.RuleFixer,
  list: TSESTree.ArrayExpression,
  names: string[],
) {
  const last = source.getLastToken(list, 1)!;
  const separator = { '[': '', ',': ' ' }[last.value] ?? ', ';
  return fixer.insertTextAfter(last, separator + names.join(', '));
}
