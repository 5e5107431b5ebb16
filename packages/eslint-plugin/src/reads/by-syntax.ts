// Tells what an expression is without types, by following it back to where this file defines it.
import type { TSESTree } from '@typescript-eslint/utils';
import {
  isFunction,
  outwardFrom,
  propertyName,
  resultsOf,
  unwrap,
  withoutLoops,
  type Call,
  type FunctionNode,
  type Invocation,
  type Node,
} from '../syntax.js';
import {
  bindingOf,
  calledImport,
  importedName,
  resolve,
  variableOf,
  type Source,
} from '../variables.js';
import { hasTypes } from './by-type.js';
import { constructorOf, isClass, membersOf, type Class } from './classes.js';
import { givesComponent, isInBuilder, isWrapperDefinition, returnsDelegate } from './guesses.js';
import { DEP_KINDS, registryOf, type Casting } from './roles.js';

/** What an expression is known to be. */
type Value =
  | { kind: 'dep'; isRc?: boolean }
  | { kind: 'wrapper'; builder?: Node }
  | { kind: 'function'; body: FunctionNode }
  | { kind: 'object'; literal: TSESTree.ObjectExpression }
  | { kind: 'instance'; of: Class }
  // The rest are defined in another file.
  | { kind: 'provider' | 'provider member'; isOurs: boolean }
  | { kind: 'component' | 'component member' }
  | { kind: 'delegate' | 'delegate member' };

export type Values = ReturnType<typeof valuesBySyntax>;

/** @param calls - All those of the file, which tell what a parameter is given. */
export function valuesBySyntax(source: Source, calls: Invocation[], castings: Casting[]) {
  const known = new Map<Node, Value | undefined>();
  const callers = callersByFunction(source, calls);

  function valueOf(expression: Node | null | undefined): Value | undefined {
    if (!expression) return undefined;
    if (!known.has(expression)) {
      known.set(expression, undefined); // What is defined by itself is nothing.
      known.set(expression, evaluate(unwrap(expression)));
    }
    return known.get(expression);
  }

  const firstOf = (nodes: (Node | null | undefined)[]) => nodes.map(valueOf).find(Boolean);

  function evaluate(node: Node): Value | undefined {
    if (isFunction(node)) return { kind: 'function', body: node };
    switch (node.type) {
      case 'Identifier':
        return boundTo(bindingOf(variableOf(source, node)));
      case 'MemberExpression':
        return memberOf(valueOf(node.object), propertyName(node));
      case 'CallExpression':
        return resultOf(node);
      case 'ConditionalExpression':
        return firstOf([node.consequent, node.alternate]);
      case 'NewExpression':
        return instanceOf(node.callee);
      case 'ObjectExpression':
        return { kind: 'object', literal: node };
      case 'ThisExpression': {
        const owner = outwardFrom(node).find(bindsThis)?.parent;
        if (owner?.type === 'Property') return valueOf(owner.parent);
        return owner?.type === 'ClassBody' ? instanceOf(owner.parent) : undefined;
      }
      case 'TSTypeAnnotation':
        return valueOf(node.typeAnnotation);
      case 'TSTypeReference':
        return ofType(node.typeName);
      default:
        return undefined;
    }
  }

  const declaredFor = (pattern: Node | undefined) =>
    pattern && 'typeAnnotation' in pattern ? valueOf(pattern.typeAnnotation) : undefined;

  /** What a declared name, or a pattern of them, is given. */
  function boundTo(pattern: Node | undefined, declared = declaredFor(pattern)): Value | undefined {
    const parent = pattern?.parent;
    if (!pattern || !parent) return undefined;
    switch (parent.type) {
      case 'VariableDeclarator':
        return valueOf(parent.init) ?? declared;
      case 'Property':
        return memberOf(boundTo(parent.parent), propertyName(parent));
      case 'AssignmentPattern':
      case 'TSParameterProperty':
        return boundTo(parent, declared);
      default:
        if (!isFunction(parent)) return declared;
        if (parent.id === pattern) return valueOf(parent);
        return argumentFor(parent, pattern, declared);
    }
  }

  function argumentFor(body: FunctionNode, parameter: Node, declared?: Value): Value | undefined {
    const index = body.params.findIndex((each) => each === parameter);
    const casting = index === 0 ? castings.find((each) => each.body === body) : undefined;
    switch (casting?.role) {
      case 'replacement':
        return { kind: 'dep' };
      case 'select':
        return { kind: 'delegate' };
      case 'make':
      case 'create':
        return asOurs(declared ?? providerOf(casting.call) ?? { kind: 'provider', isOurs: true });
      default: {
        if (declared && index === 0 && returnsDelegate(body)) return asOurs(declared);
        // Only a provider is followed. A helper that is given a dep may be given any function next.
        const given = callers.get(body)?.map((call) => valueOf(call.arguments[index]));
        const provider = given?.find(isOurProvider);
        return declared && declared.kind !== 'provider' ? declared : (provider ?? declared);
      }
    }
  }

  function providerOf(call: Call): Value | undefined {
    const registry = registryOf(source, call);
    const given = registry?.type === 'NewExpression' ? registry.arguments[0] : undefined;
    return firstOf([given, registry?.typeArguments?.params[0]]);
  }

  function resultOf(call: Call): Value | undefined {
    const name = calledImport(source, call) ?? '';
    const [first] = call.arguments;
    if (DEP_KINDS.includes(name)) return { kind: 'dep', isRc: name === 'rcDep' };
    if (name === 'keyedDep') return returnedBy(first) ?? { kind: 'dep' };
    if (name === 'withAspect') return valueOf(first);
    if (isWrapperDefinition(call)) return { kind: 'wrapper', builder: first };

    const callee = valueOf(call.callee);
    if (callee?.kind === 'wrapper') return returnedBy(callee.builder);
    if (callee?.kind !== 'provider member') return returnedBy(call.callee);
    // The one guess, which types make needless.
    if (hasTypes(source)) return undefined;
    const isComponent = isInBuilder(call) || givesComponent(source, call, callee.isOurs);
    return isComponent ? { kind: 'component' } : undefined;
  }

  function returnedBy(node: Node | undefined): Value | undefined {
    const value = valueOf(node);
    if (value?.kind !== 'function' || value.body.async || value.body.generator) return undefined;
    return firstOf(resultsOf(value.body));
  }

  function memberOf(owner: Value | undefined, name: string | undefined): Value | undefined {
    if (name === undefined) return undefined;
    switch (owner?.kind) {
      case 'object':
        return propertyOf(owner.literal, name);
      case 'instance':
        return fieldOf(owner.of, name);
      case 'provider':
        return { kind: 'provider member', isOurs: owner.isOurs };
      case 'component':
        return { kind: 'component member' };
      case 'delegate':
        return { kind: 'delegate member' };
      default:
        return undefined;
    }
  }

  function propertyOf(literal: Node, name: string): Value | undefined {
    for (const entry of entriesOf(literal).toReversed()) {
      if (entry.type === 'SpreadElement') {
        const passedOn = memberOf(valueOf(entry.argument), name);
        if (passedOn) return passedOn;
      } else if (propertyName(entry) === name) {
        return entry.kind === 'init' ? valueOf(entry.value) : undefined;
      }
    }
    return undefined;
  }

  /** The properties of an object literal, with those of the literals that it spreads. */
  const entriesOf: (literal: Node) => TSESTree.ObjectLiteralElement[] = withoutLoops(
    [],
    (literal) =>
      (literal as TSESTree.ObjectExpression).properties.flatMap((entry) => {
        const spread = entry.type === 'SpreadElement' ? valueOf(entry.argument) : undefined;
        return spread?.kind === 'object' ? entriesOf(spread.literal) : [entry];
      }),
  );

  function fieldOf(owner: Class, name: string): Value | undefined {
    const own = membersOf(owner).filter((member) => member.name === name);
    if (own.length > 0) return firstOf(own.map((member) => member.definition));
    const base = owner.superClass ? instanceOf(owner.superClass) : undefined;
    // A class can be made to extend itself, in code that is being edited.
    if (base?.kind === 'instance' && base.of.range[1] > owner.range[0]) return undefined;
    return memberOf(base && definesWrapper(owner) ? asOurs(base) : base, name);
  }

  function ofType(typeName: Node): Value | undefined {
    const name = importedName(source, typeName);
    if (name === 'Dep') return { kind: 'dep' };
    if (name === 'ComponentWrapper') return { kind: 'wrapper' };
    return instanceOf(typeName);
  }

  function instanceOf(className: Node): Value | undefined {
    const value = resolve(source, className);
    if (isClass(value)) return { kind: 'instance', of: value };
    const name = importedName(source, value);
    return name?.endsWith('Provider') && name !== 'ComponentProvider'
      ? { kind: 'provider', isOurs: false }
      : undefined;
  }

  /** The functions of this file that are the methods of what `make` returns. */
  function methodsMadeBy(make: FunctionNode): FunctionNode[] {
    const definitionsIn = (value: Value | undefined): (Node | null | undefined)[] => {
      if (value?.kind === 'instance') return membersOf(value.of).map((it) => it.definition);
      if (value?.kind !== 'object') return [];
      return entriesOf(value.literal).map((it) => (it.type === 'Property' ? it.value : undefined));
    };
    const members = resultsOf(make).map(valueOf).flatMap(definitionsIn).map(valueOf);
    return members.flatMap((member) => (member?.kind === 'function' ? [member.body] : []));
  }

  return { valueOf, methodsMadeBy };
}

function callersByFunction(source: Source, calls: Invocation[]) {
  const callers = new Map<FunctionNode, Invocation[]>();
  for (const call of calls) {
    const callee = resolve(source, call.callee);
    const body = isClass(callee) ? constructorOf(callee) : callee;
    if (isFunction(body)) callers.set(body, [...(callers.get(body) ?? []), call]);
  }
  return callers;
}

const definesWrapper = (owner: Class) =>
  membersOf(owner).some(({ definition }) => isWrapperDefinition(definition));

const asOurs = (value: Value): Value =>
  value.kind === 'provider' ? { kind: 'provider', isOurs: true } : value;

const isOurProvider = (value: Value | undefined) =>
  value?.kind === 'instance'
    ? definesWrapper(value.of)
    : value?.kind === 'provider' && value.isOurs;

const bindsThis = (node: Node) =>
  node.type === 'PropertyDefinition' ||
  node.type === 'MethodDefinition' ||
  node.type === 'FunctionDeclaration' ||
  (node.type === 'FunctionExpression' && node.parent.type !== 'MethodDefinition');
