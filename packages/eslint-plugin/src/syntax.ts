// Questions about a node that need no more than the tree around it.
import type { TSESTree } from '@typescript-eslint/utils';

export type Node = TSESTree.Node;
export type Call = TSESTree.CallExpression;
export type Invocation = Call | TSESTree.NewExpression;
export type FunctionNode =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionDeclaration | TSESTree.FunctionExpression;

export const isFunction = (node: Node | undefined): node is FunctionNode =>
  node?.type === 'ArrowFunctionExpression' ||
  node?.type === 'FunctionDeclaration' ||
  node?.type === 'FunctionExpression';

/** Looks through what does not change a value, such as `as`, `satisfies` and `!`. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case 'ChainExpression':
    case 'JSXExpressionContainer':
    case 'TSAsExpression':
    case 'TSInstantiationExpression':
    case 'TSNonNullExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
      return unwrap(node.expression);
    default:
      return node;
  }
}

/** The opposite of `unwrap`: the node with all that is around it and leaves its value alone. */
export function wrapped(node: Node): Node {
  const { parent } = node;
  return parent && unwrap(parent) === unwrap(node) ? wrapped(parent) : node;
}

/** Makes a recursive question safe in code such as `const a = b, b = a`, where it has no answer. */
export function withoutLoops<Answer>(noAnswer: Answer, ask: (node: Node) => Answer) {
  const inProgress = new Set<Node>();
  return (node: Node | null | undefined): Answer => {
    if (!node || inProgress.has(node)) return noAnswer;
    inProgress.add(node);
    const answer = ask(node);
    inProgress.delete(node);
    return answer;
  };
}

/** The node, and then each node around it. */
export function outwardFrom(node: Node): Node[] {
  return node.parent ? [node, ...outwardFrom(node.parent)] : [node];
}

export const contains = (outer: Node, inner: Node): boolean =>
  outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];

export const functionAround = (node: Node): FunctionNode | undefined =>
  outwardFrom(node).slice(1).find(isFunction);

/** The name of a property or class member, or of the one that an expression such as `a.b` reads. */
export function propertyName(node: Node): string | undefined {
  switch (node.type) {
    case 'MemberExpression':
    case 'MethodDefinition':
    case 'Property':
    case 'PropertyDefinition': {
      const key = node.type === 'MemberExpression' ? node.property : node.key;
      if (key.type === 'PrivateIdentifier') return `#${key.name}`;
      return key.type === 'Identifier' && !node.computed ? key.name : textOf(key);
    }
    default:
      return undefined;
  }
}

function textOf(node: Node): string | undefined {
  if (node.type === 'Literal') return String(node.value);
  const isPlain = node.type === 'TemplateLiteral' && node.expressions.length === 0;
  return isPlain ? (node.quasis[0]!.value.cooked ?? undefined) : undefined;
}

export const methodName = (call: Call): string | undefined => propertyName(unwrap(call.callee));

/** What a function returns, from each of its `return` statements. */
export function resultsOf({ body }: FunctionNode): Node[] {
  return body.type === 'BlockStatement' ? returnedBy(body) : [body];
}

function returnedBy(statement: Node | null): Node[] {
  switch (statement?.type) {
    case 'ReturnStatement':
      return statement.argument ? [statement.argument] : [];
    case 'BlockStatement':
      return statement.body.flatMap(returnedBy);
    case 'IfStatement':
      return [statement.consequent, statement.alternate].flatMap(returnedBy);
    case 'SwitchStatement':
      return statement.cases.flatMap((branch) => branch.consequent).flatMap(returnedBy);
    case 'TryStatement':
      return [statement.block, statement.handler?.body ?? null].flatMap(returnedBy);
    default:
      return [];
  }
}
