// Where a class says what its members are.
import type { TSESTree } from '@typescript-eslint/utils';
import { isFunction, propertyName, type FunctionNode, type Node } from '../syntax.js';

export type Class = TSESTree.ClassDeclaration | TSESTree.ClassExpression;

interface Member {
  readonly name: string | undefined;
  /** An initial value, a method, a type annotation, or a parameter that declares the field. */
  readonly definition: Node | null | undefined;
}

export const isClass = (node: Node | undefined): node is Class =>
  node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression';

export function constructorOf(owner: Class): FunctionNode | undefined {
  for (const member of owner.body.body) {
    const isConstructor = member.type === 'MethodDefinition' && member.kind === 'constructor';
    if (isConstructor && isFunction(member.value)) return member.value;
  }
  return undefined;
}

/** A member may be here more than once, as when it is declared and then assigned. */
export function membersOf(owner: Class): Member[] {
  const constructor = constructorOf(owner);
  const statements = constructor?.body.type === 'BlockStatement' ? constructor.body.body : [];
  return [...statements, ...owner.body.body, ...(constructor?.params ?? [])].flatMap(definedBy);
}

function definedBy(node: Node): Member[] {
  const name = propertyName(node);
  switch (node.type) {
    case 'PropertyDefinition':
      return [node.value, node.typeAnnotation].map((definition) => ({ name, definition }));
    case 'MethodDefinition':
      return [{ name, definition: node.kind === 'method' ? node.value : undefined }];
    case 'TSParameterProperty': {
      const { parameter } = node;
      const field = parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
      return field.type === 'Identifier' ? [{ name: field.name, definition: field }] : [];
    }
    case 'ExpressionStatement': {
      if (node.expression.type !== 'AssignmentExpression') return [];
      const { left, right } = node.expression;
      const isField = left.type === 'MemberExpression' && left.object.type === 'ThisExpression';
      return isField ? [{ name: propertyName(left), definition: right }] : [];
    }
    default:
      return [];
  }
}
