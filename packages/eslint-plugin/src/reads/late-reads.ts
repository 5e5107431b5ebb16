/*
 * Follows what a function runs, to find the reads that have no current lifetime.
 *
 * It goes into a nested function only where it knows when that runs. A method of the value, or a
 * listener, runs after a factory has done, and is no part of it.
 */
import {
  methodName,
  outwardFrom,
  propertyName,
  unwrap,
  wrapped,
  type FunctionNode,
  type Invocation,
  type Node,
} from '../syntax.js';
import { bindingOf, importedName, resolve, variableOf, type Source } from '../variables.js';
import type { Step } from './awaits.js';
import type { Values } from './by-syntax.js';
import { readableByType } from './by-type.js';
import { isWrapperDefinition } from './guesses.js';

export interface LateRead {
  /** The call to blame: the read itself, or that of a function which makes the read. */
  readonly call: Invocation;
  /** The dep, the wrapper or the delegate's method. */
  readonly target: Node;
  /** Whether the read is over when the call returns, so that `run` around the call mends it. */
  readonly isWrappable: boolean;
}

/** What becomes of a read when no lifetime is current. A lazyDep gives a value that is not held. */
type Outcome = 'throws' | 'unheld';
/** A function is `early` while a lifetime may be current, and `late` when none is. */
type When = 'early' | 'late';
type Test = (callee: Node) => boolean;

const ARRAY_METHODS =
  /^(map|flatMap|forEach|filter|reduce(Right)?|some|every|find(Last)?(Index)?|sort|toSorted|from)$/;
const PROMISE_METHODS = /^(then|catch|finally)$/;

export function lateReadFinder(source: Source, values: Values, stepsOf: (node: Node) => Step[]) {
  const isRead: Test = (callee) => outcomeOf(callee) !== undefined;
  const throws: Test = (callee) => outcomeOf(callee) === 'throws';

  function outcomeOf(callee: Node): Outcome | undefined {
    const value = values.valueOf(callee);
    const { parent } = wrapped(callee);
    const call = parent?.type === 'CallExpression' ? parent : undefined;
    switch (value?.kind) {
      case 'wrapper':
        return 'throws';
      case 'dep':
        return value.isRc ? 'throws' : 'unheld';
      case 'delegate member':
        return 'unheld';
      case 'component member':
        return call?.arguments.length ? undefined : 'unheld';
      case 'provider member':
        if (call && values.valueOf(call)?.kind === 'component') return 'throws';
    }
    if (importedName(source, callee) === 'currentLifetime') return 'throws';
    const readable = readableByType(source, callee);
    return readable && (readable === 'wrapper' ? 'throws' : 'unheld');
  }

  function bodyOf(node: Node | undefined): FunctionNode | undefined {
    const value = values.valueOf(node);
    return value?.kind === 'function' ? value.body : undefined;
  }

  /** What a call of `callee` reads before it returns or awaits. */
  function firstRead(callee: Node, matters: Test, seen = new Set<Node>()): Node | undefined {
    const body = bodyOf(callee);
    if (!body) return matters(callee) ? callee : undefined;
    if (body.generator || seen.has(body)) return undefined;
    seen.add(body);
    return stepsOf(body)
      .filter(({ afterAwait }) => !afterAwait)
      .flatMap(({ call }) => runsNow(call))
      .map((inner) => firstRead(inner, matters, seen))
      .find(Boolean);
  }

  function lateReads(start: FunctionNode, matters: Test, from: When = 'early'): LateRead[] {
    const found: LateRead[] = [];
    const entered = { early: new Set<Node>(), late: new Set<Node>() };

    function enter(body: FunctionNode | undefined, when: When) {
      if (!body || (body.generator && body !== start) || entered[when].has(body)) return;
      entered[when].add(body);
      for (const { call, afterAwait } of stepsOf(body)) {
        const isLate = afterAwait || when === 'late';
        for (const callee of runsNow(call)) follow(call, callee, isLate);
        for (const callback of runsLater(call)) {
          if (matters(callback)) found.push({ call, target: callback, isWrappable: false });
          else enter(bodyOf(callback), 'late');
        }
        if (isRun(source, call.callee)) enter(bodyOf(call.arguments[0]), 'early');
      }
    }

    function follow(call: Invocation, callee: Node, isLate: boolean) {
      const body = bodyOf(callee);
      if (body === unwrap(callee)) return enter(body, isLate ? 'late' : 'early');
      // A function with a name may have other callers, so it is the call that is at fault.
      const target = isLate ? firstRead(callee, matters) : undefined;
      if (target) found.push({ call, target, isWrappable: true });
      enter(body, 'early');
    }

    enter(start, from);
    return found;
  }

  const goesOnLater = (body: FunctionNode) =>
    stepsOf(body).some(({ call, afterAwait }) => afterAwait || runsLater(call).length > 0);

  return {
    /** For a function that is called with a lifetime current, which should hold all that it reads. */
    allIn: (body: FunctionNode) => lateReads(body, isRead),

    /** For a function that is written in place, and called with no lifetime current. */
    unheldIn: (body: FunctionNode) => lateReads(body, isRead, 'late'),

    /** For one that is given by name: what it reads at once, or itself if it is a dep. */
    firstReadOf: (callee: Node) => firstRead(callee, isRead),

    /**
     * For any other function. It may read a lazyDep with no lifetime on purpose, as a disposer does.
     * But one that starts with a read that would throw without a lifetime must be called with one.
     */
    certainIn(body: FunctionNode): LateRead[] {
      if (!goesOnLater(body)) return [];
      // A builder's lazyDeps last as long as its component, and so need no hold from it.
      const isHolder = !isWrapperDefinition(body.parent) && firstRead(body, throws) !== undefined;
      return lateReads(body, isHolder ? isRead : throws);
    },
  };
}

/** `this.app().socket()` is two reads and one mistake, which is the outer read's. */
export const isOnChain = (call: Node, outer: LateRead): boolean =>
  outer.isWrappable &&
  outer.call.callee.range[0] === call.range[0] &&
  outwardFrom(call).includes(outer.call.callee);

/** The functions that a call runs before it returns. */
function runsNow(call: Invocation): Node[] {
  if (call.type === 'NewExpression') {
    const isPromise = call.callee.type === 'Identifier' && call.callee.name === 'Promise';
    return isPromise ? call.arguments : [];
  }
  const method = methodName(call) ?? '';
  if (!ARRAY_METHODS.test(method)) return [call.callee];
  const position = method === 'from' ? 1 : 0;
  return [call.callee, ...call.arguments.slice(position, position + 1)];
}

const runsLater = (call: Invocation): Node[] =>
  call.type === 'CallExpression' && PROMISE_METHODS.test(methodName(call) ?? '')
    ? call.arguments
    : [];

/** `lifetime.run`, or a `run` that was destructured, under any name. */
function isRun(source: Source, callee: Node): boolean {
  const value = resolve(source, callee);
  return propertyName(bindingOf(variableOf(source, value))?.parent ?? value) === 'run';
}
