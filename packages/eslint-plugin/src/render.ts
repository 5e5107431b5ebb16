// What belongs to one render of a React component or hook.
import { unwrap, type FunctionNode, type Node } from './syntax.js';
import {
  asMember,
  calledImport,
  initialValue,
  resolve,
  type Source,
  type Variable,
} from './variables.js';

/** Whether each call of `render` declares this variable anew. */
export const isLocalTo = (render: FunctionNode, variable: Variable): boolean =>
  variable.scope.variableScope.block === render && variable.identifiers.length > 0;

/** For a name in `const [state, setState] = useState()`: the hook, its call, and the position. */
export function tupleItem(source: Source, binding: Node) {
  const pattern = binding.parent;
  if (pattern?.type !== 'ArrayPattern') return undefined;
  const value = initialValue(pattern);
  const call = value && unwrap(value);
  if (call?.type !== 'CallExpression') return undefined;
  const index = pattern.elements.findIndex((element) => element === binding);
  return { hook: calledImport(source, call), call, index };
}

const WITH_UPDATER = ['useState', 'useReducer', 'useTransition', 'useActionState', 'useOptimistic'];

/** Whether this is a function such as `setState`, which React makes once for each mount. */
export function isUpdater(source: Source, binding: Node): boolean {
  const item = tupleItem(source, binding);
  return (item?.index === 1 && WITH_UPDATER.includes(item.hook ?? '')) || isRetry(source, binding);
}

/** The `retry` of `useInjectedState`, destructured or as a member. It is as stable as a setter. */
export function isRetry(source: Source, node: Node): boolean {
  const member = asMember(source, node);
  if (member?.name !== 'retry') return false;
  return calledImport(source, resolve(source, member.object)) === 'useInjectedState';
}

/** A hook gives what its arguments do not tell. `useMemo` and `useCallback` are the exceptions. */
export function callsHook(source: Source, node: Node): boolean {
  const tokens = source.getTokens(node);
  return tokens.some(
    ({ type, value }, index) =>
      type === 'Identifier' &&
      /^use(?!Memo$|Callback$)([A-Z\d]|$)/.test(value) &&
      /^[(<]$/.test(tokens[index + 1]?.value ?? ''),
  );
}
