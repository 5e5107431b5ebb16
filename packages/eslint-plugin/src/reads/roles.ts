// Finds the functions that a call hands to Ninelives, and says what each is for.
import type { TSESTree } from '@typescript-eslint/utils';
import {
  methodName,
  resultsOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
} from '../syntax.js';
import {
  bindingOf,
  calledImport,
  importedName,
  resolve,
  resolveFunction,
  variableOf,
  type Source,
} from '../variables.js';

export type Role =
  /** Of a dep: `(lifetime) => value`. */
  | 'factory'
  /** In an `override`: `(original) => value`. */
  | 'replacement'
  /** Of an injection: `(delegate, lifetime) => result`. */
  | 'select'
  /** Of a registration: `(provider) => delegate`. */
  | 'make'
  /** Given to `registry.create`: `(provider) => result`. */
  | 'create'
  /** Given to `withLifetime`: `(lifetime) => result`. */
  | 'work'
  /** Given to `handOver`. */
  | 'load';

export interface Casting {
  readonly body: FunctionNode;
  readonly role: Role;
  readonly call: Call;
}

export const DEP_KINDS = ['lazyDep', 'rcDep', 'newDep'];

export function castingsOf(source: Source, call: Call): Casting[] {
  const [first, second, third] = call.arguments;
  const cast = (role: Role, ...nodes: (Node | undefined)[]) =>
    nodes.flatMap((node) => {
      const body = resolveFunction(source, node);
      return body ? [{ body, role, call }] : [];
    });

  const name = calledImport(source, call) ?? '';
  if (DEP_KINDS.includes(name)) return cast('factory', first);
  if (name === 'exclusive') return cast('factory', second);
  if (name === 'withLifetime') return cast('work', second);
  if (name === 'override') return cast('replacement', ...valuesOf(source, second));
  if (name === 'useInjected') return cast('select', second);
  if (name === 'handOver') return cast('load', third);

  // Other libraries have a `register` and a `create` too.
  const method = methodName(call);
  const isOnRegistry = () => registryOf(source, call) !== undefined;
  if (method === 'injectWith') return cast('select', second);
  if (method === 'create' && isOnRegistry()) return cast('create', first);
  if (!isRegistration(call) || !(isOnRegistry() || isInjector(source, first))) return [];
  return method === 'register' ? cast('make', second) : cast('make', ...loadedBy(source, second));
}

/** The `new DependencyRegistry(…)` that a method is called on, or the annotation that says it is one. */
export function registryOf(
  source: Source,
  call: Call,
): TSESTree.NewExpression | TSESTree.TSTypeReference | undefined {
  const isRegistry = (name: Node) => importedName(source, name) === 'DependencyRegistry';
  const chain = new Set([call]);
  for (const link of chain) {
    const { object } = unwrap(link.callee) as TSESTree.MemberExpression;
    const value = resolve(source, object);
    if (value.type === 'NewExpression' && isRegistry(value.callee)) return value;
    const type = bindingOf(variableOf(source, object))?.typeAnnotation?.typeAnnotation;
    if (type?.type === 'TSTypeReference' && isRegistry(type.typeName)) return type;
    if (value.type === 'CallExpression' && isRegistration(value)) chain.add(value);
  }
  return undefined;
}

const isRegistration = (call: Call) => /^register(Lazy)?$/.test(methodName(call) ?? '');

function isInjector(source: Source, node: Node | undefined): boolean {
  const value = node && resolve(source, node);
  const name = value?.type === 'NewExpression' ? value.callee : value;
  return name !== undefined && (importedName(source, name) ?? '').endsWith('Injector');
}

function valuesOf(source: Source, node: Node | undefined): Node[] {
  const object = node && resolve(source, node);
  if (object?.type !== 'ObjectExpression') return [];
  return object.properties.flatMap((each) => (each.type === 'Property' ? [each.value] : []));
}

/** What the promise of a lazy registration gives, be it from an async function or from `then`. */
function loadedBy(source: Source, load: Node | undefined): Node[] {
  const resultsIn = (node: Node | undefined) => {
    const body = resolveFunction(source, node);
    return body ? resultsOf(body).map(unwrap) : [];
  };
  return resultsIn(load).flatMap((result) =>
    result.type === 'CallExpression' && methodName(result) === 'then'
      ? resultsIn(result.arguments[0])
      : [result],
  );
}
