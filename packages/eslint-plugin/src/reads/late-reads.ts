/*
 * Follows what a factory runs, to find the reads that have no current lifetime.
 *
 * It goes into a nested function only where it knows when that runs. A method of the value, or a
 * listener, runs after the factory has done, and is no part of it.
 */
import {
  methodName,
  outwardFrom,
  propertyName,
  unwrap,
  type FunctionNode,
  type Node,
} from '../syntax.js';
import { bindingOf, resolve, resolveFunction, variableOf, type Source } from '../variables.js';
import type { Step } from './awaits.js';
import { isReadableBySyntax } from './by-syntax.js';
import { isReadableByType } from './by-type.js';

export interface Factory {
  readonly body: FunctionNode;
  /** Then its parameter is the dep that it replaces, and not a lifetime. */
  readonly isOverride: boolean;
}

export interface LateRead {
  /** The call to blame: the read itself, or that of a function which makes the read. */
  readonly call: Step['call'];
  /** The dep or wrapper. */
  readonly target: Node;
  /** Whether the read is over when the call returns, so that `run` around the call mends it. */
  readonly isWrappable: boolean;
}

const ARRAY_METHODS =
  /^(map|flatMap|forEach|filter|reduce(Right)?|some|every|find(Last)?(Index)?|sort|toSorted|from)$/;
const PROMISE_METHODS = /^(then|catch|finally)$/;

export function lateReads(
  source: Source,
  { body: factory, isOverride }: Factory,
  stepsOf: (node: Node) => Step[],
): LateRead[] {
  const found: LateRead[] = [];
  const entered = { early: new Set<Node>(), late: new Set<Node>() };

  const isReadable = (node: Node) =>
    isOriginal(node) || isReadableBySyntax(source, node) || isReadableByType(source, node);

  const isOriginal = (node: Node) =>
    isOverride &&
    factory.params.length > 0 &&
    bindingOf(variableOf(source, node)) === factory.params[0];

  function enter(body: FunctionNode | undefined, start: 'early' | 'late') {
    if (!body || body.generator || entered[start].has(body)) return;
    entered[start].add(body);
    for (const { call, afterAwait } of stepsOf(body)) {
      const isLate = afterAwait || start === 'late';
      for (const callee of runsNow(call)) follow(call, callee, isLate);
      for (const callback of runsLater(call)) {
        if (isReadable(callback)) found.push({ call, target: callback, isWrappable: false });
        else enter(resolveFunction(source, callback), 'late');
      }
      if (isRun(source, call.callee)) enter(resolveFunction(source, call.arguments[0]), 'early');
    }
  }

  function follow(call: Step['call'], callee: Node, isLate: boolean) {
    const body = resolveFunction(source, callee);
    if (body === unwrap(callee)) return enter(body, isLate ? 'late' : 'early');
    // A function with a name may have other callers, so it is the call that is at fault.
    const target = isLate ? firstRead(callee, new Set()) : undefined;
    if (target) found.push({ call, target, isWrappable: true });
    enter(body, 'early');
  }

  /** What a call of `callee` reads before it returns or awaits. */
  function firstRead(callee: Node, seen: Set<Node>): Node | undefined {
    const body = resolveFunction(source, callee);
    if (!body) return isReadable(callee) ? callee : undefined;
    if (body.generator || seen.has(body)) return undefined;
    seen.add(body);
    return stepsOf(body)
      .filter(({ afterAwait }) => !afterAwait)
      .flatMap(({ call }) => runsNow(call))
      .map((inner) => firstRead(inner, seen))
      .find(Boolean);
  }

  enter(factory, 'early');
  // `this.app().socket()` is two reads, and one mistake.
  return found.filter(({ call }) => !found.some((outer) => isOnChain(call, outer)));
}

/** The functions that a call runs before it returns. */
function runsNow(call: Step['call']): Node[] {
  if (call.type === 'NewExpression') {
    const isPromise = call.callee.type === 'Identifier' && call.callee.name === 'Promise';
    return isPromise ? call.arguments : [];
  }
  const method = methodName(call) ?? '';
  if (!ARRAY_METHODS.test(method)) return [call.callee];
  const position = method === 'from' ? 1 : 0;
  return [call.callee, ...call.arguments.slice(position, position + 1)];
}

const runsLater = (call: Step['call']): Node[] =>
  call.type === 'CallExpression' && PROMISE_METHODS.test(methodName(call) ?? '')
    ? call.arguments
    : [];

/** `lifetime.run`, or a `run` that was destructured, under any name. */
function isRun(source: Source, callee: Node): boolean {
  const value = resolve(source, callee);
  return propertyName(bindingOf(variableOf(source, value))?.parent ?? value) === 'run';
}

const isOnChain = (call: Node, outer: LateRead) =>
  outer.isWrappable &&
  outer.call.callee.range[0] === call.range[0] &&
  outwardFrom(call).includes(outer.call.callee);
