/*
 * Follows a value back to the expressions of a render that make it.
 *
 * React discards a component's state, refs and memos if it suspends before its first commit, so
 * those keep nothing from one retry to the next, and this looks through them. In a screen that has
 * mounted they keep their values, so there a hook ends the trail.
 */
import { isRoundedInPlace } from './moving-values.js';
import { isLocalTo, isRetry, isUpdater, tupleItem } from './render.js';
import {
  propertyName,
  resultsOf,
  unwrap,
  withoutLoops,
  type Call,
  type FunctionNode,
  type Node,
} from './syntax.js';
import {
  asMember,
  bindingOf,
  calledImport,
  initialValue,
  resolveFunction,
  variableOf,
  type Source,
} from './variables.js';

/** A name or a member that leads nowhere in the render, such as a prop, is its own origin. */
type OriginsOf = (expression: Node | null | undefined) => Node[];

/** What comes between the two renders that are compared. */
export type Between = 'retries' | 'updates';

export function originsIn(source: Source, render: FunctionNode, between: Between): OriginsOf {
  /** The render, and the initialisers that it runs. */
  const running = new Set([render]);

  const originsOf: OriginsOf = withoutLoops([], (expression) => {
    const node = unwrap(expression);
    return stepBack(node)?.flatMap(originsOf) ?? [node];
  });

  function stepBack(node: Node): (Node | undefined)[] | undefined {
    switch (node.type) {
      case 'ConditionalExpression':
        return [node.consequent, node.alternate];
      case 'LogicalExpression':
        return node.operator === '&&' ? [node.right] : [node.left, node.right];
      case 'CallExpression':
        return fromHook(node);
      case 'Identifier':
        return fromVariable(node);
      case 'MemberExpression':
        return fromMember(node);
      default:
        return undefined;
    }
  }

  function fromHook(call: Call) {
    const hook = calledImport(source, call);
    const [first] = call.arguments;
    if (between === 'updates' && /^use[A-Z]/.test(hook ?? '')) return [];
    if (hook === 'useMemo') return fromInitialiser(first);
    return hook === 'useCallback' || hook === 'useDeferredValue' ? [first] : undefined;
  }

  function fromInitialiser(node: Node | undefined) {
    const body = resolveFunction(source, node);
    if (!body) return [node];
    const results = resultsOf(body);
    // One with several results may be filling a cache, and give the same at the next retry.
    if (results.length === 1) running.add(body);
    return results.length === 1 || body === node ? results : [];
  }

  function fromMember(node: Node) {
    const member = asMember(source, node);
    if (!member) return undefined;
    if (between === 'updates' && isRetry(source, node)) return [];
    const values = originsOf(member.object).flatMap((object): Node[] => {
      const hook = calledImport(source, object);
      if (hook === 'useSearchParams') return member.name === '0' ? [object] : [];
      if (object.type === 'CallExpression' && hook === 'useRef') {
        return member.name === 'current' ? object.arguments : [];
      }
      if (object.type !== 'ObjectExpression') return [];
      const property = object.properties.findLast((each) => propertyName(each) === member.name);
      return property?.type === 'Property' ? [property.value] : [];
    });
    return values.length > 0 ? values : undefined;
  }

  function fromVariable(name: Node) {
    const variable = variableOf(source, name);
    const binding = bindingOf(variable);
    if (!variable || !binding) return undefined;
    if (![...running].some((body) => isLocalTo(body, variable))) return [];
    if (isUpdater(source, binding)) return between === 'retries' ? undefined : [];
    if (isRoundedInPlace(variable)) return [];
    if (binding.parent.type === 'AssignmentPattern') return [binding.parent.right];

    const item = tupleItem(source, binding);
    if (item && between === 'updates') return [];
    if (item?.hook === 'useSearchParams') return [item.call];
    if (item?.hook === 'useState') return fromInitialiser(item.call.arguments[0]);
    const value = initialValue(binding);
    return value ? [value] : fromMember(name);
  }

  return originsOf;
}
