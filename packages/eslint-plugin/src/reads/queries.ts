// The functions that TanStack Query calls whenever it likes, and so outside any injection.
import type { TSESTree } from '@typescript-eslint/utils';
import { propertyName, unwrap, type Node } from '../syntax.js';

export interface QueryFunction {
  /** `queryFn` or `mutationFn`. */
  readonly option: string;
  readonly value: Node;
}

export function queryFunctionsOf(property: TSESTree.Property): QueryFunction[] {
  const option = propertyName(property);
  if (option !== 'queryFn' && option !== 'mutationFn') return [];
  if (property.parent.type !== 'ObjectExpression' || property.kind !== 'init') return [];
  return choicesIn(property.value).map((value) => ({ option, value }));
}

/** As in `id ? () => load(id) : skipToken`. */
function choicesIn(expression: Node): Node[] {
  const node = unwrap(expression);
  if (node.type === 'LogicalExpression') return [node.left, node.right].flatMap(choicesIn);
  if (node.type !== 'ConditionalExpression') return [node];
  return [node.consequent, node.alternate].flatMap(choicesIn);
}
