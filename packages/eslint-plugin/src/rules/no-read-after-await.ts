import { ESLintUtils } from '@typescript-eslint/utils';
import { trackAwaits } from '../reads/awaits.js';
import { DEP_KINDS } from '../reads/by-syntax.js';
import { lateReads, type Factory } from '../reads/late-reads.js';
import { wrapInRun } from '../reads/wrap-in-run.js';
import { contains, type Call, type Node } from '../syntax.js';
import { calledImport, resolve, resolveFunction, type Source } from '../variables.js';

export const noReadAfterAwait = ESLintUtils.RuleCreator.withoutDocs({
  meta: {
    type: 'problem',
    docs: { description: 'In a factory, read through `lifetime.run` after an `await`' },
    fixable: 'code',
    schema: [],
    messages: {
      lateRead:
        '`{{target}}` is read after an await, when no lifetime is current, so this factory does ' +
        'not hold it. Read it before the await, or inside `lifetime.run`.',
      lateCall:
        '`{{callee}}` reads `{{target}}` after an await, when no lifetime is current, so this ' +
        'factory does not hold it. Call it before the await, or inside `lifetime.run`.',
    },
  },
  create(context) {
    const source = context.sourceCode;
    const { listeners, stepsOf } = trackAwaits();
    const factories: Factory[] = [];
    const reported = new Set<Node>();

    function check(factory: Factory) {
      for (const read of lateReads(source, factory, stepsOf)) {
        const { call, target } = read;
        if (reported.has(call)) continue;
        reported.add(call);
        context.report({
          node: call,
          messageId: contains(call, target) ? 'lateRead' : 'lateCall',
          data: { target: source.getText(target), callee: source.getText(call.callee) },
          fix: factory.isOverride ? undefined : wrapInRun(source, factory.body, read),
        });
      }
    }

    return {
      ...listeners,
      CallExpression: (call) => void factories.push(...factoriesOf(source, call)),
      'Program:exit': () => factories.forEach(check),
    };
  },
});

function factoriesOf(source: Source, call: Call): Factory[] {
  const name = calledImport(source, call) ?? '';
  const isOverride = name === 'override';
  if (!isOverride && !DEP_KINDS.includes(name)) return [];
  const [first, second] = call.arguments;
  return (isOverride ? valuesOf(source, second) : [first]).flatMap((node) => {
    const body = resolveFunction(source, node);
    return body ? [{ body, isOverride }] : [];
  });
}

function valuesOf(source: Source, node: Node | undefined): Node[] {
  const object = node && resolve(source, node);
  if (object?.type !== 'ObjectExpression') return [];
  return object.properties.flatMap((each) => (each.type === 'Property' ? [each.value] : []));
}
