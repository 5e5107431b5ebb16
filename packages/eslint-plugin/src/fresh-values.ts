/*
 * Finds the part of an argument that no other render can equal.
 *
 * React discards a component's state, refs and memos if it suspends before its first commit, so
 * those keep nothing from one retry to the next, and this looks through them.
 */
import type { TSESTree } from '@typescript-eslint/utils';
import { isLocalTo, isUpdater, tupleItem } from './render.js';
import {
  contains,
  isFunction,
  methodName,
  propertyName,
  resultsOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
} from './syntax.js';
import {
  asMember,
  bindingOf,
  calledImport,
  initialValue,
  resolve,
  resolveFunction,
  variableOf,
  type Source,
} from './variables.js';

export type Fresh = 'function' | 'instance' | 'id' | 'unique';

const UNIQUE = /^(Symbol|Date\.now|performance\.now|Math\.random|crypto\.randomUUID)$/;
/** Keys compare these by content. A class such as `TZDate` is taken to extend `Date`. */
const BY_CONTENT = /^(Array|Object|.*Date)$/;

export function freshPartOf(source: Source, render: FunctionNode, argument: Node) {
  const seen = new Set<Node>();
  const firstIn = (nodes: (Node | null | undefined)[]) => nodes.map(find).find(Boolean);

  function find(expression: Node | null | undefined): Fresh | undefined {
    const node = expression && unwrap(expression);
    if (!node || seen.has(node) || !contains(render, node)) return undefined;
    seen.add(node);
    if (isFunction(node)) return 'function';

    switch (node.type) {
      case 'ClassDeclaration':
      case 'ClassExpression':
        return 'function';
      case 'Literal':
        return 'regex' in node ? 'instance' : undefined;
      case 'NewExpression':
        return inConstruction(node);
      case 'CallExpression':
        return inCall(node);
      case 'Identifier':
        return inMember(node) ?? inVariable(node);
      case 'MemberExpression':
        return inMember(node);

      case 'ArrayExpression':
        return firstIn(node.elements);
      case 'ObjectExpression':
        return firstIn(node.properties);
      case 'JSXElement':
        return firstIn([...node.openingElement.attributes, ...node.children]);
      case 'JSXFragment':
        return firstIn(node.children);
      case 'Property':
      case 'JSXAttribute':
        return find(node.value);
      case 'SpreadElement':
      case 'JSXSpreadAttribute':
        // `[...new Set(ids)]` is plain data.
        return isLiteral(resolve(source, node.argument)) ? find(node.argument) : undefined;

      case 'ConditionalExpression':
        return firstIn([node.consequent, node.alternate]);
      case 'LogicalExpression':
        return firstIn(node.operator === '&&' ? [node.right] : [node.left, node.right]);
      case 'TemplateLiteral':
        return inText(node.expressions);
      case 'BinaryExpression':
        return node.operator === '+' ? inText([node.left, node.right]) : undefined;
      default:
        return undefined;
    }
  }

  /** As text, one function or instance may well equal another. */
  const inText = (parts: Node[]) =>
    parts.map(find).find((fresh) => fresh === 'id' || fresh === 'unique');

  function inConstruction({ callee, arguments: given }: TSESTree.NewExpression) {
    const name = source.getText(callee);
    if (name === 'Date' && given.length === 0) return 'unique';
    return BY_CONTENT.test(name) ? undefined : 'instance';
  }

  function inCall(call: Call): Fresh | undefined {
    switch (calledImport(source, call)) {
      case 'useId':
        return 'id';
      case 'useCallback':
      case 'useRef':
        return find(call.arguments[0]);
      case 'useMemo':
        return inResults(call.arguments[0]);
      case 'useEffectEvent':
      case 'useInjectedCallback':
        return 'function';
      default:
        if (UNIQUE.test(source.getText(call.callee))) return 'unique';
        return methodName(call) === 'bind' ? 'function' : undefined;
    }
  }

  function inResults(node: Node | undefined): Fresh | undefined {
    const make = resolveFunction(source, node);
    return make && firstIn(resultsOf(make));
  }

  function inMember(node: Node): Fresh | undefined {
    const member = asMember(source, node);
    if (!member) return undefined;
    const object = resolve(source, member.object);
    if (member.name === 'current' && calledImport(source, object) === 'useRef') return find(object);
    if (object.type !== 'ObjectExpression') return undefined;
    return find(object.properties.findLast((property) => propertyName(property) === member.name));
  }

  function inVariable(name: Node): Fresh | undefined {
    const variable = variableOf(source, name);
    const binding = variable && isLocalTo(render, variable) ? bindingOf(variable) : undefined;
    if (!binding) return undefined;
    if (binding.parent.type === 'AssignmentPattern') return find(binding.parent.right);
    if (isUpdater(source, binding)) return 'function';

    const item = tupleItem(source, binding);
    if (item?.hook !== 'useState') return find(initialValue(binding));
    const [initial] = item.call.arguments;
    return resolveFunction(source, initial) ? inResults(initial) : find(initial);
  }

  return find(argument);
}

const isLiteral = ({ type }: Node) => type === 'ArrayExpression' || type === 'ObjectExpression';
