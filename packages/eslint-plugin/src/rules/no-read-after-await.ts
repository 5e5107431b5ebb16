import type { TSESTree } from '@typescript-eslint/utils';
import { trackAwaits } from '../reads/awaits.js';
import { valuesBySyntax, type Values } from '../reads/by-syntax.js';
import { returnsDelegate } from '../reads/guesses.js';
import { isOnChain, lateReadFinder, type LateRead } from '../reads/late-reads.js';
import { queryFunctionsOf, type QueryFunction } from '../reads/queries.js';
import { castingsOf, type Casting, type Role } from '../reads/roles.js';
import { wrapInRun } from '../reads/wrap-in-run.js';
import { defineRule } from '../rule.js';
import { contains, isFunction, type FunctionNode, type Invocation, type Node } from '../syntax.js';

/** Which parameter is the lifetime, for the functions that are given one. */
const LIFETIME_PARAMETER: Partial<Record<Role, number>> = { factory: 0, select: 1, work: 0 };

const REMEDIES = {
  given: 'Move it above the await, or inside `lifetime.run`.',
  current: 'Move it above the await, or keep `currentLifetime()` from there and use its `run`.',
  load: 'The browser skips this `load`, so read it in the factory, before `handOver`.',
};

type Finder = ReturnType<typeof lateReadFinder>;

interface Finding extends LateRead {
  /** The function in which it was found, if Ninelives calls that itself. */
  readonly casting?: Casting;
  /** The option in whose function it was found, if TanStack Query calls that. */
  readonly option?: string;
}

export const noReadAfterAwait = defineRule({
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
      inQuery:
        '`{{target}}` is called by a `{{option}}`, which runs with no lifetime current to hold what ' +
        'it gives. Keep `currentLifetime()` in the builder, and do the work in ' +
        '`withLifetime(lifetime, () => …)`.',
    },
  },
  create(context) {
    const source = context.sourceCode;
    const { listeners, stepsOf } = trackAwaits();
    const calls: Invocation[] = [];
    const functions: FunctionNode[] = [];
    const queries: QueryFunction[] = [];

    /** One read may be found from several functions. The first knows most about it. */
    function findAll(castings: Casting[], values: Values, finder: Finder): Finding[] {
      const { allIn, certainIn, unheldIn } = finder;
      const makes = [
        ...castings.filter(({ role }) => role === 'make').map(({ body }) => body),
        ...functions.filter(returnsDelegate),
      ];
      return [
        ...castings.flatMap((casting) => allIn(casting.body).map((it) => ({ ...it, casting }))),
        ...queries.flatMap(({ option, value }) =>
          isFunction(value) ? unheldIn(value).map((it) => ({ ...it, option })) : [],
        ),
        ...makes.flatMap(values.methodsMadeBy).flatMap(allIn),
        ...functions.flatMap(certainIn),
      ];
    }

    function report(finding: Finding) {
      const { call, target, casting, option } = finding;
      if (option) return reportInQuery(call, target, option);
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

    function reportInQuery(node: Node, target: Node, option: string) {
      context.report({
        node,
        messageId: 'inQuery',
        data: { target: source.getText(target), option },
      });
    }

    /** A function with a name may have other callers, so it is the option that is at fault. */
    function checkNamed({ option, value }: QueryFunction, finder: Finder) {
      const target = isFunction(value) ? undefined : finder.firstReadOf(value);
      if (target) reportInQuery(value, target, option);
    }

    return {
      ...listeners,
      'CallExpression, NewExpression': (call: Invocation) => void calls.push(call),
      ':function': (body: FunctionNode) => void functions.push(body),
      Property: (property: TSESTree.Property) => void queries.push(...queryFunctionsOf(property)),
      'Program:exit'() {
        const castings = calls.flatMap((call) =>
          call.type === 'CallExpression' ? castingsOf(source, call) : [],
        );
        const values = valuesBySyntax(source, calls, castings);
        const finder = lateReadFinder(source, values, stepsOf);
        for (const query of queries) checkNamed(query, finder);
        const findings = findAll(castings, values, finder);
        findings
          .filter((each) => each === findings.find(({ call }) => call === each.call))
          .filter(({ call }) => !findings.some((outer) => isOnChain(call, outer)))
          .forEach(report);
      },
    };
  },
});
