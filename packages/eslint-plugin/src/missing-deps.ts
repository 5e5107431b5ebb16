// Finds what a select function uses that can change while its `deps` stay equal.
import type { TSESTree } from '@typescript-eslint/utils';
import { isLocalTo, isUpdater } from './render.js';
import {
  contains,
  functionAround,
  methodName,
  outwardFrom,
  propertyName,
  unwrap,
  type FunctionNode,
  type Node,
} from './syntax.js';
import {
  asMember,
  bindingOf,
  calledImport,
  initialValue,
  outerReferences,
  variableOf,
  type Reference,
  type Source,
  type Variable,
} from './variables.js';

/** @param listed - The expressions whose change makes the hook inject again. */
export function missingDeps(
  source: Source,
  render: FunctionNode,
  select: Node,
  listed: Node[],
): string[] {
  const spellings = new Set(listed.flatMap(partsOf).flatMap(spellingsOf));
  const inProgress = new Set<Variable>();

  /** The expression, and those in it whose change it cannot hide. */
  function partsOf(expression: Node | null): Node[] {
    const node = expression && unwrap(expression);
    return node ? [node, ...innerParts(source, node).flatMap(partsOf)] : [];
  }

  /** After `const { id } = props`, both `id` and `props.id` spell one value. */
  function spellingsOf(node: Node): string[] {
    const own = spell(source, node);
    if (node.type !== 'Identifier') return [own];
    const member = asMember(source, node);
    if (member) return [own, `${spell(source, member.object)}.${member.name}`];
    const value = initialValue(bindingOf(variableOf(source, node)));
    return value && !callsHook(source, value) ? [own, spell(source, unwrap(value))] : [own];
  }

  const uncoveredIn = (node: Node): Reference[] =>
    outerReferences(source, node).filter((reference) => !isCovered(reference, node));

  function isCovered({ identifier, resolved }: Reference, within: Node): boolean {
    if (!resolved || !isLocalTo(render, resolved)) return true;
    const around = outwardFrom(identifier).filter((node) => contains(within, node));
    if (around.some(isType)) return true;
    if (around.flatMap(spellingsOf).some((spelling) => spellings.has(spelling))) return true;
    return isSettled(resolved);
  }

  /** Whether a variable never changes, or is worked out from what is covered. */
  function isSettled(variable: Variable): boolean {
    const binding = bindingOf(variable);
    if (!binding) return false;
    if (isUpdater(source, binding) || inProgress.has(variable)) return true;
    const declaration = variable.defs.at(-1)!;
    if (declaration.type === 'Parameter') return false;

    const value = initialValue(binding);
    const hook = value && calledImport(source, unwrap(value));
    if (hook === 'useRef' || hook === 'useId' || hook === 'useEffectEvent') return true;
    if (callsHook(source, declaration.node)) return false;
    if (outerReferences(source, declaration.node).some(readsState)) return false;

    inProgress.add(variable);
    const settled = uncoveredIn(declaration.node).length === 0;
    inProgress.delete(variable);
    return settled;
  }

  /** Whether the render looks at something that changes by itself, as with `store.roomId`. */
  function readsState({ identifier, resolved }: Reference): boolean {
    const { name, parent } = identifier;
    if (functionAround(identifier) !== render) return false;
    if (resolved && isLocalTo(render, resolved)) return propertyName(parent) === 'current';
    // Constants, enums and namespaces such as `Math` have a capital.
    if (/^[A-Z]/.test(name)) return false;
    if (resolved?.references.some((use) => use.isWrite() && !use.init)) return true;
    const takesNoInput = parent.type === 'CallExpression' && parent.arguments.length === 0;
    return takesNoInput || parent.type === 'MemberExpression';
  }

  const paths = uncoveredIn(select).map(({ identifier }) => pathFrom(identifier));
  const byPath = new Map(paths.map((path) => [spell(source, path), source.getText(path)]));
  const isInAnother = (path: string) => [...byPath.keys()].some((it) => path.startsWith(`${it}.`));
  return [...byPath].filter(([path]) => !isInAnother(path)).map(([, text]) => text);
}

function innerParts(source: Source, node: Node): (Node | null)[] {
  switch (node.type) {
    case 'ArrayExpression':
      return node.elements;
    case 'ObjectExpression':
      return node.properties.map((each) => (each.type === 'Property' ? each.value : each));
    case 'SpreadElement':
      return [node.argument];
    case 'TemplateLiteral':
      return node.expressions;
    case 'CallExpression':
      if (/^(JSON\.stringify|String)$/.test(source.getText(node.callee))) return node.arguments;
      return /^(join|toString|getTime|toISOString)$/.test(methodName(node) ?? '')
        ? [(unwrap(node.callee) as TSESTree.MemberExpression).object]
        : [];
    default:
      return [];
  }
}

/** The same text for `a?.b`, `a!.b` and `a . b`. */
function spell(source: Source, node: Node): string {
  const isAssertion = ({ value, range }: TSESTree.Token) =>
    value === '!' && source.getNodeByRangeIndex(range[0])?.type === 'TSNonNullExpression';
  const tokens = source.getTokens(node).filter((token) => !isAssertion(token));
  return tokens.map(({ value }) => (value === '?.' ? '.' : value)).join('');
}

/** A hook gives what its arguments do not tell. `useMemo` and `useCallback` are the exceptions. */
function callsHook(source: Source, node: Node): boolean {
  const tokens = source.getTokens(node);
  return tokens.some(
    ({ type, value }, index) =>
      type === 'Identifier' &&
      /^use(?!Memo$|Callback$)([A-Z\d]|$)/.test(value) &&
      /^[(<]$/.test(tokens[index + 1]?.value ?? ''),
  );
}

const isType = ({ type }: Node) => type === 'TSTypeQuery' || type === 'TSTypeReference';

/** From `props`, the longest path such as `props.user.id`. A method needs its whole object. */
function pathFrom(node: Node): Node {
  const { parent } = node;
  if (parent?.type !== 'MemberExpression' || parent.computed) return node;
  const isMethod = parent.parent.type === 'CallExpression' && parent.parent.callee === parent;
  return isMethod || propertyName(parent) === 'current' ? node : pathFrom(parent);
}
