/*
 * Without types, a provider from another file is only a name, and a member of it may be a wrapper or
 * any other method. This goes by what the code does with the member's result.
 */
import {
  functionAround,
  methodName,
  propertyName,
  wrapped,
  type Call,
  type FunctionNode,
  type Node,
} from '../syntax.js';
import { calledImport, variableOf, type Source } from '../variables.js';

export const isWrapperDefinition = (node: Node | null | undefined): boolean =>
  node?.type === 'CallExpression' && methodName(node) === 'componentWrapper';

export const isInBuilder = (node: Node): boolean =>
  isWrapperDefinition(functionAround(node)?.parent);

/** As does the `make` of a chunk, which is registered in another file. */
export function returnsDelegate({ returnType }: FunctionNode): boolean {
  const type = returnType?.typeAnnotation;
  const name = type?.type === 'TSTypeReference' ? type.typeName : undefined;
  return name?.type === 'Identifier' && name.name.endsWith('Delegate');
}

/** @param isOurs - Whether the provider is known to be Ninelives', and not just named like one. */
export function givesComponent(source: Source, call: Call, isOurs: boolean): boolean {
  const isTarget = (part: Node) =>
    part.parent?.type === 'CallExpression' &&
    part.parent.arguments[0] === part &&
    /^(invalidate|refresh|evict)$/.test(calledImport(source, part.parent) ?? '');
  const parts = partsTakenFrom(source, call);
  return isOurs ? parts.length > 0 : parts.some(isTarget);
}

/** Methods that show a result to be a promise, a text or a list. */
const BUILT_IN = /^(then|catch|finally|length|trim|to[A-Z]\w*(Case|String)|map|forEach|includes)$/;

/** Each use of a property of the call's result, directly, through a constant or by destructuring. */
function partsTakenFrom(source: Source, call: Call): Node[] {
  const usesOf = (name: Node): Node[] =>
    (variableOf(source, name)?.references ?? [])
      .filter((use) => use.isRead())
      .map((use) => use.identifier);

  function partsOf(node: Node): Node[] {
    const value = wrapped(node);
    const { parent } = value;
    if (parent?.type === 'MemberExpression' && parent.object === value) {
      return BUILT_IN.test(propertyName(parent) ?? '') ? [] : [wrapped(parent)];
    }
    if (parent?.type !== 'VariableDeclarator') return [];
    const { id } = parent;
    if (id.type === 'ObjectPattern') return id.properties.flatMap((it) => usesOf(it.value ?? it));
    return node === call ? usesOf(id).flatMap(partsOf) : [];
  }

  return partsOf(call);
}
