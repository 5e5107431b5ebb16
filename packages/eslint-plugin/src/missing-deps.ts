// Finds what a select function uses that can change while its `deps` stay equal.
import type { TSESTree } from '@typescript-eslint/utils';
import { statementsThatFill } from './mutations.js';
import { pathsIn, spell, type Path } from './paths.js';
import { callsHook, isLocalTo, isRetry, isUpdater } from './render.js';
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
  bindingOf,
  calledImport,
  initialValue,
  outerReferences,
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
  const pathOf = pathsIn(source);
  const listedPaths = listed.flatMap(partsOf).map(pathOf);
  const inProgress = new Set<Variable>();

  /** The expression, and those in it whose change it cannot hide. */
  function partsOf(expression: Node | null): Node[] {
    const node = expression && unwrap(expression);
    return node ? [node, ...innerParts(source, node).flatMap(partsOf)] : [];
  }

  const isInListed = (path: Path) => listedPaths.some((start) => startsWith(path, start));
  const isListed = (path: Path) =>
    listedPaths.some((each) => each.length === path.length && startsWith(path, each));

  const uncoveredIn = (node: Node): Reference[] =>
    outerReferences(source, node).filter((reference) => !isCovered(reference, node));

  function isCovered({ identifier, resolved }: Reference, within: Node): boolean {
    if (!resolved || !isLocalTo(render, resolved)) return true;
    const around = outwardFrom(identifier).filter((node) => contains(within, node));
    if (around.some(isType) || isRetry(source, identifier.parent)) return true;
    if (around.map(pathOf).some(isListed)) return true;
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
    const makers = [declaration.node, ...statementsThatFill(source, variable, select)];
    if (makers.some((node) => callsHook(source, node))) return false;
    if (makers.flatMap((node) => outerReferences(source, node)).some(readsState)) return false;
    if (isInListed(pathOf(binding))) return true;

    inProgress.add(variable);
    const settled = makers.flatMap(uncoveredIn).length === 0;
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

const startsWith = (path: Path, start: Path) => start.every((part, index) => part === path[index]);

const isType = ({ type }: Node) => type === 'TSTypeQuery' || type === 'TSTypeReference';

/** From `props`, the longest path such as `props.user.id`. A method needs its whole object. */
function pathFrom(node: Node): Node {
  const { parent } = node;
  if (parent?.type === 'JSXMemberExpression') return pathFrom(parent);
  if (parent?.type !== 'MemberExpression' || parent.computed) return node;
  const isMethod = parent.parent.type === 'CallExpression' && parent.parent.callee === parent;
  return isMethod || propertyName(parent) === 'current' ? node : pathFrom(parent);
}
