// Spells a value in one way, however the code reaches it.
import type { TSESTree } from '@typescript-eslint/utils';
import { callsHook } from './render.js';
import { propertyName, unwrap, withoutLoops, type Node } from './syntax.js';
import { bindingOf, variableOf, type Source } from './variables.js';

/** An expression, and the properties that are then taken from it. */
export type Path = string[];

/** After `const { user } = props`, both `user.id` and `props.user?.id` are `['props', 'user', 'id']`. */
export function pathsIn(source: Source): (node: Node) => Path {
  const pathOf: (node: Node) => Path = withoutLoops([''], (expression) => {
    const node = unwrap(expression);
    const name = propertyName(node);
    if (node.type === 'MemberExpression' && name !== undefined) {
      return [...pathOf(node.object), name];
    }
    if (node.type === 'JSXMemberExpression') return [...pathOf(node.object), node.property.name];
    const binding = bindingOf(variableOf(source, node));
    return (binding && pathGivenTo(binding)) ?? [spell(source, node)];
  });

  function pathGivenTo(pattern: Node): Path | undefined {
    const { parent } = pattern;
    const partOf = (whole: Node, name: string | undefined) => {
      const path = pathGivenTo(whole);
      return path && name !== undefined ? [...path, name] : undefined;
    };
    switch (parent?.type) {
      case 'VariableDeclarator':
        return parent.init && isToldByText(source, parent.init) ? pathOf(parent.init) : undefined;
      case 'Property':
        return partOf(parent.parent, propertyName(parent));
      case 'ArrayPattern':
        return partOf(parent, String(parent.elements.findIndex((each) => each === pattern)));
      case 'AssignmentPattern':
        return isConstant(parent.right) ? pathGivenTo(parent) : undefined;
      default:
        return undefined;
    }
  }

  return pathOf;
}

/** Two calls of `useState(0)` are spelled alike and may differ. So may two `[]` that are filled later. */
const isToldByText = (source: Source, value: Node) =>
  !callsHook(source, value) && !/^(Array|Object|New)Expression$/.test(unwrap(value).type);

const isConstant = (node: Node) =>
  node.type === 'Literal' ||
  (node.type === 'ArrayExpression' && node.elements.length === 0) ||
  (node.type === 'ObjectExpression' && node.properties.length === 0);

/** The same text for `a?.b`, `a!.b` and `a . b`. */
export function spell(source: Source, node: Node): string {
  const isAssertion = ({ value, range }: TSESTree.Token) =>
    value === '!' && source.getNodeByRangeIndex(range[0])?.type === 'TSNonNullExpression';
  const tokens = source.getTokens(node).filter((token) => !isAssertion(token));
  return tokens.map(({ value }) => (value === '?.' ? '.' : value)).join('');
}
