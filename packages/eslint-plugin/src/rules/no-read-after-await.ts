import { ESLintUtils } from '@typescript-eslint/utils';
import { trackAwaits } from '../reads/awaits.js';
import { valuesBySyntax } from '../reads/by-syntax.js';
import { returnsDelegate } from '../reads/guesses.js';
import { isOnChain, lateReadFinder, type LateRead } from '../reads/late-reads.js';
import { castingsOf, type Casting, type Role } from '../reads/roles.js';
import { wrapInRun } from '../reads/wrap-in-run.js';
import { contains, type FunctionNode, type Invocation } from '../syntax.js';

/** Which parameter is the lifetime, for the functions that are given one. */
const LIFETIME_PARAMETER: Partial<Record<Role, number>> = { factory: 0, select: 1 };

const REMEDIES = {
  given: 'Move it above the await, or inside `lifetime.run`.',
  current: 'Move it above the await, or keep `currentLifetime()` from there and use its `run`.',
  load: 'The browser skips this `load`, so read it in the factory, before `handOver`.',
};

interface Finding extends LateRead {
  /** The function in which it was found, if Ninelives calls that itself. */
  readonly casting?: Casting;
}

export const noReadAfterAwait = ESLintUtils.RuleCreator.withoutDocs({
  meta: {
    type: 'problem',
    docs: { description: 'Read deps and wrappers before an `await`, or through `lifetime.run`' },
    fixable: 'code',
    schema: [],
    messages: {
      lateRead:
        '`{{target}}` is called after an await, when no lifetime is current to hold what it ' +
        'gives. {{remedy}}',
      lateCall:
        '`{{callee}}` calls `{{target}}` after an await, when no lifetime is current to hold ' +
        'what that gives. {{remedy}}',
    },
  },
  create(context) {
    const source = context.sourceCode;
    const { listeners, stepsOf } = trackAwaits();
    const calls: Invocation[] = [];
    const functions: FunctionNode[] = [];

    /** One read may be found from several functions. The first knows most about it. */
    function findAll(): Finding[] {
      const castings = calls.flatMap((call) =>
        call.type === 'CallExpression' ? castingsOf(source, call) : [],
      );
      const values = valuesBySyntax(source, calls, castings);
      const { allIn, certainIn } = lateReadFinder(source, values, stepsOf);
      const makes = [
        ...castings.filter(({ role }) => role === 'make').map(({ body }) => body),
        ...functions.filter(returnsDelegate),
      ];
      return [
        ...castings.flatMap((casting) => allIn(casting.body).map((it) => ({ ...it, casting }))),
        ...makes.flatMap(values.methodsMadeBy).flatMap(allIn),
        ...functions.flatMap(certainIn),
      ];
    }

    function report(finding: Finding) {
      const { call, target, casting } = finding;
      const position = casting && LIFETIME_PARAMETER[casting.role];
      const isGiven = casting !== undefined && position !== undefined;
      const remedy = REMEDIES[isGiven ? 'given' : casting?.role === 'load' ? 'load' : 'current'];
      context.report({
        node: call,
        messageId: contains(call, target) ? 'lateRead' : 'lateCall',
        data: { target: source.getText(target), callee: source.getText(call.callee), remedy },
        fix: isGiven ? wrapInRun(source, casting.body, position, finding) : undefined,
      });
    }

    return {
      ...listeners,
      'CallExpression, NewExpression': (call: Invocation) => void calls.push(call),
      ':function': (body: FunctionNode) => void functions.push(body),
      'Program:exit'() {
        const findings = findAll();
        findings
          .filter((each) => each === findings.find(({ call }) => call === each.call))
          .filter(({ call }) => !findings.some((outer) => isOnChain(call, outer)))
          .forEach(report);
      },
    };
  },
});
