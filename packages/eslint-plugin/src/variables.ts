// Follows a name to where it was declared or imported.
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import {
  contains,
  isFunction,
  propertyName,
  unwrap,
  type FunctionNode,
  type Node,
} from './syntax.js';

export type Source = Readonly<TSESLint.SourceCode>;
export type Variable = TSESLint.Scope.Variable;

export interface Reference {
  readonly identifier: TSESTree.Identifier | TSESTree.JSXIdentifier;
  readonly resolved: Variable | null;
}

/** The variable that `name` would mean at `place`. */
export function lookUp(source: Source, place: Node, name: string): Variable | undefined {
  let scope: TSESLint.Scope.Scope | null = source.getScope(place);
  while (scope && !scope.set.has(name)) scope = scope.upper;
  return scope?.set.get(name);
}

export const variableOf = (source: Source, node: Node): Variable | undefined =>
  node.type === 'Identifier' || node.type === 'JSXIdentifier'
    ? lookUp(source, node, node.name)
    : undefined;

/** Where a variable's name is declared, unless it is assigned again, and so may hold anything. */
export function bindingOf(variable: Variable | undefined): TSESTree.Identifier | undefined {
  const reassigned = variable?.references.some((use) => use.isWrite() && !use.init);
  return reassigned ? undefined : variable?.identifiers.at(-1);
}

/** The `value` of `const name = value`, or the function or class that has this name. */
export function initialValue(binding: Node | undefined): Node | undefined {
  const parent = binding?.parent;
  if (parent?.type === 'VariableDeclarator') return parent.init ?? undefined;
  const declares = parent?.type === 'FunctionDeclaration' || parent?.type === 'ClassDeclaration';
  return declares && parent.id === binding ? parent : undefined;
}

/** The object and the name in `object.name`, or in the `const { name } = object` of a variable. */
export function asMember(source: Source, node: Node): { object: Node; name: string } | undefined {
  if (node.type === 'MemberExpression') {
    const name = propertyName(node);
    return name === undefined ? undefined : { object: node.object, name };
  }
  const property = bindingOf(variableOf(source, node))?.parent;
  if (property?.type !== 'Property') return undefined;
  const [object, name] = [initialValue(property.parent), propertyName(property)];
  return object && name !== undefined ? { object, name } : undefined;
}

/** The expression that a node stands for, through any number of constants. */
export function resolve(source: Source, node: Node): Node {
  const seen = new Set<Node>();
  let current = unwrap(node);
  while (!seen.has(current)) {
    seen.add(current);
    current = unwrap(initialValue(bindingOf(variableOf(source, current))) ?? current);
  }
  return current;
}

export function resolveFunction(source: Source, node: Node | undefined): FunctionNode | undefined {
  const value = node && resolve(source, node);
  return isFunction(value) ? value : undefined;
}

/**
 * The name under which a module exports what `node` refers to, whatever it is called here. Any
 * module counts, since apps pass Ninelives' exports on through files of their own.
 */
export function importedName(source: Source, node: Node): string | undefined {
  const value = resolve(source, node);
  if (value.type === 'TSQualifiedName') {
    return isModule(source, value.left) ? value.right.name : undefined;
  }
  const specifier = variableOf(source, value)?.defs[0]?.node;
  if (specifier?.type === 'ImportSpecifier') {
    const { imported } = specifier;
    return imported.type === 'Identifier' ? imported.name : imported.value;
  }
  const member = asMember(source, value);
  return member && isModule(source, member.object) ? member.name : undefined;
}

function isModule(source: Source, node: Node): boolean {
  const value = resolve(source, node);
  if (value.type === 'AwaitExpression') return value.argument.type === 'ImportExpression';
  if (value.type === 'CallExpression') return source.getText(value.callee) === 'require';
  const type = variableOf(source, value)?.defs[0]?.node.type;
  return type === 'ImportNamespaceSpecifier' || type === 'ImportDefaultSpecifier';
}

/** The imported name of the function that `node` calls, if it is a call. */
export const calledImport = (source: Source, node: Node): string | undefined =>
  node.type === 'CallExpression' ? importedName(source, node.callee) : undefined;

/** The name of a global such as `Date.now`, with any `window.` before it left off. */
export const globalName = (source: Source, node: Node): string =>
  source.getText(unwrap(node)).replace(/^(window|globalThis|self)\./, '');

/** Each place in `node` that uses a variable from outside it. */
export function outerReferences(source: Source, node: Node): Reference[] {
  const scope = source.getScope(node);
  const all = (each: TSESLint.Scope.Scope): Reference[] => [
    ...each.references,
    ...each.childScopes.flatMap(all),
  ];
  const named = all(scope).filter(({ identifier }) => identifier.type !== 'JSXIdentifier');
  return [...named, ...tagsIn(source, node)]
    .filter(({ identifier }) => contains(node, identifier))
    .filter(({ resolved }) => !resolved?.identifiers.some((name) => contains(node, name)))
    .sort((a, b) => a.identifier.range[0] - b.identifier.range[0]);
}

/** The `Icon` of `<Icon />` and the `ui` of `<ui.Icon />`, which ESLint 9 does not count as uses. */
function tagsIn(source: Source, node: Node): Reference[] {
  return source.getTokens(node).flatMap((token) => {
    if (source.getTokenBefore(token)?.value !== '<') return [];
    const identifier = source.getNodeByRangeIndex(token.range[0]);
    if (identifier?.type !== 'JSXIdentifier') return [];
    const isHtml =
      /^[a-z]/.test(identifier.name) && identifier.parent.type !== 'JSXMemberExpression';
    return isHtml ? [] : [{ identifier, resolved: variableOf(source, identifier) ?? null }];
  });
}
