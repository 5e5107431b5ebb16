// Tells a dep or a wrapper without types, by following it back to where this file defines it.
import type { TSESTree } from '@typescript-eslint/utils';
import {
  functionAround,
  methodName,
  outwardFrom,
  propertyName,
  resultsOf,
  unwrap,
  type Call,
  type Node,
} from '../syntax.js';
import {
  asMember,
  bindingOf,
  calledImport,
  importedName,
  initialValue,
  resolve,
  resolveFunction,
  variableOf,
  type Source,
} from '../variables.js';
import { hasTypes } from './by-type.js';

type Class = TSESTree.ClassDeclaration | TSESTree.ClassExpression;

/** What an expression is known to be. */
type Value =
  | { kind: 'dep' }
  | { kind: 'wrapper'; builder?: Node }
  | { kind: 'object'; literal: TSESTree.ObjectExpression }
  | { kind: 'instance'; of: Class }
  // These three are defined in another file.
  | { kind: 'provider' }
  | { kind: 'provider member' }
  | { kind: 'component' };

export const DEP_KINDS = ['lazyDep', 'rcDep', 'newDep'];

export function isReadableBySyntax(source: Source, node: Node): boolean {
  const inProgress = new Set<Node>();

  function valueOf(expression: Node | null | undefined): Value | undefined {
    if (!expression || inProgress.has(expression)) return undefined;
    inProgress.add(expression);
    const value = evaluate(unwrap(expression));
    inProgress.delete(expression);
    return value;
  }

  function evaluate(node: Node): Value | undefined {
    const member = asMember(source, node);
    if (member) return memberOf(valueOf(member.object), member.name);
    switch (node.type) {
      case 'Identifier': {
        const binding = bindingOf(variableOf(source, node));
        return valueOf(initialValue(binding)) ?? ofType(binding?.typeAnnotation);
      }
      case 'CallExpression':
        return resultOf(node);
      case 'ConditionalExpression':
        return valueOf(node.consequent) ?? valueOf(node.alternate);
      case 'NewExpression':
        return instanceOf(node.callee);
      case 'ObjectExpression':
        return { kind: 'object', literal: node };
      case 'ThisExpression': {
        const owner = outwardFrom(node).find(bindsThis);
        return owner?.parent?.type === 'ClassBody' ? instanceOf(owner.parent.parent) : undefined;
      }
      default:
        return undefined;
    }
  }

  function resultOf(call: Call): Value | undefined {
    const name = calledImport(source, call) ?? '';
    if (DEP_KINDS.includes(name) || name === 'keyedDep') return { kind: 'dep' };
    if (isWrapperDefinition(call)) return { kind: 'wrapper', builder: call.arguments[0] };

    const callee = valueOf(call.callee);
    // The one guess, which types make needless: what a builder gets from a provider is a component.
    if (callee?.kind === 'provider member') {
      return !hasTypes(source) && isInBuilder(call) ? { kind: 'component' } : undefined;
    }
    if (callee?.kind !== 'wrapper') return undefined;
    const builder = resolveFunction(source, callee.builder);
    return builder && resultsOf(builder).map(valueOf).find(Boolean);
  }

  function memberOf(owner: Value | undefined, name: string): Value | undefined {
    switch (owner?.kind) {
      case 'object':
        return propertyOf(owner.literal, name);
      case 'instance':
        return fieldOf(owner.of, name);
      case 'provider':
        return { kind: 'provider member' };
      case 'component':
        return takesArguments(node) ? undefined : { kind: 'dep' };
      default:
        return undefined;
    }
  }

  function propertyOf(literal: TSESTree.ObjectExpression, name: string): Value | undefined {
    for (const property of literal.properties.toReversed()) {
      if (property.type === 'SpreadElement') {
        const passedOn = memberOf(valueOf(property.argument), name);
        if (passedOn) return passedOn;
      } else if (propertyName(property) === name) {
        return valueOf(property.value);
      }
    }
    return undefined;
  }

  function fieldOf(owner: Class, name: string): Value | undefined {
    for (const member of owner.body.body) {
      if (propertyName(member) === name) {
        if (member.type !== 'PropertyDefinition') return undefined;
        return valueOf(member.value) ?? ofType(member.typeAnnotation);
      }
      const parameter = parameterFields(member).find((field) => field.name === name);
      if (parameter) return ofType(parameter.typeAnnotation);
    }
    return owner.superClass ? memberOf(valueOfBase(owner.superClass), name) : undefined;
  }

  /** A class can be made to extend itself, in code that is being edited. */
  function valueOfBase(base: Node): Value | undefined {
    const value = instanceOf(base);
    return value?.kind === 'instance' && value.of.range[1] > base.range[0] ? undefined : value;
  }

  function ofType(annotation: TSESTree.TSTypeAnnotation | undefined): Value | undefined {
    const type = annotation?.typeAnnotation;
    if (type?.type !== 'TSTypeReference') return undefined;
    const name = importedName(source, type.typeName);
    if (name === 'Dep') return { kind: 'dep' };
    if (name === 'ComponentWrapper') return { kind: 'wrapper' };
    return instanceOf(type.typeName);
  }

  function instanceOf(className: Node): Value | undefined {
    const value = resolve(source, className);
    if (value.type === 'ClassDeclaration' || value.type === 'ClassExpression') {
      return { kind: 'instance', of: value };
    }
    const name = importedName(source, value);
    return name?.endsWith('Provider') && name !== 'ComponentProvider'
      ? { kind: 'provider' }
      : undefined;
  }

  const kind = valueOf(node)?.kind;
  return kind === 'dep' || kind === 'wrapper';
}

const isWrapperDefinition = (node: Node | undefined) =>
  node?.type === 'CallExpression' && methodName(node) === 'componentWrapper';

const isInBuilder = (node: Node) => isWrapperDefinition(functionAround(node)?.parent);

const takesArguments = ({ parent }: Node) =>
  parent?.type === 'CallExpression' && parent.arguments.length > 0;

const bindsThis = (node: Node) =>
  node.type === 'PropertyDefinition' ||
  node.type === 'MethodDefinition' ||
  node.type === 'FunctionDeclaration' ||
  (node.type === 'FunctionExpression' && node.parent.type !== 'MethodDefinition');

/** The fields that a constructor declares, as in `constructor(private main: AppProvider)`. */
function parameterFields(member: TSESTree.ClassElement): TSESTree.Identifier[] {
  if (member.type !== 'MethodDefinition') return [];
  return member.value.params.flatMap((each) =>
    each.type === 'TSParameterProperty' && each.parameter.type === 'Identifier'
      ? [each.parameter]
      : [],
  );
}
