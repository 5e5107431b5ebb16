// Finds the part of an argument that no other render can equal.
import type { TSESTree } from '@typescript-eslint/utils';
import { movingIn } from './moving-values.js';
import { originsIn, type Between } from './origins.js';
import { isRetry, isUpdater } from './render.js';
import {
  isFunction,
  methodName,
  withoutLoops,
  type Call,
  type FunctionNode,
  type Node,
} from './syntax.js';
import {
  asMember,
  bindingOf,
  calledImport,
  globalName,
  resolve,
  variableOf,
  type Source,
} from './variables.js';

export type Fresh = 'function' | 'instance' | 'params' | 'id' | 'unique';

/** Keys compare these by content. A class such as `TZDate` is taken to extend `Date`. */
const BY_CONTENT = /^(Array|Object|.*Date)$/;
/** The dates of Temporal and of libraries like it, which do not. */
const CALENDAR_DATE = /(Plain|Calendar|Local)Date$/;
/** Functions of the platform that make an instance without `new`. */
const MAKES_INSTANCE =
  /^(fetch|AbortSignal\.\w+|Promise\.\w+|URL\.parse|Temporal\.(\w+\.from\w*|Now\.(?!timeZoneId)\w+))$/;

export function freshPartOf(
  source: Source,
  render: FunctionNode,
  argument: Node,
  between: Between,
) {
  const originsOf = originsIn(source, render, between);
  const isMoving = movingIn(source, originsOf);

  const find: (node: Node | null | undefined) => Fresh | undefined = withoutLoops(
    undefined,
    (node) => (isMoving(node) ? 'unique' : originsOf(node).map(inOrigin).find(Boolean)),
  );
  const firstIn = (nodes: (Node | null)[]) => nodes.map(find).find(Boolean);

  function inOrigin(node: Node): Fresh | undefined {
    if (isFunction(node)) return 'function';
    switch (node.type) {
      case 'ClassDeclaration':
      case 'ClassExpression':
        return 'function';
      case 'Literal':
        return 'regex' in node ? 'instance' : undefined;
      case 'NewExpression':
        return comparesByContent(node) ? undefined : 'instance';
      case 'CallExpression':
        return inCall(node);
      case 'Identifier': {
        const binding = bindingOf(variableOf(source, node));
        return binding && isUpdater(source, binding) ? 'function' : inMember(node);
      }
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
        return firstIn(originsOf(node.argument).filter(isLiteral));

      case 'TemplateLiteral':
        return inText(node.expressions);
      case 'BinaryExpression':
        return node.operator === '+' ? inText([node.left, node.right]) : undefined;
      default:
        return undefined;
    }
  }

  /** As text, one function or instance may well equal another. */
  const inText = (parts: Node[]) => parts.map(find).find((fresh) => fresh === 'id');

  function comparesByContent({ callee }: TSESTree.NewExpression): boolean {
    const value = resolve(source, callee);
    const name = value.type === 'ClassDeclaration' ? value.superClass : callee;
    const text = name ? source.getText(name) : '';
    return BY_CONTENT.test(text) && !CALENDAR_DATE.test(text);
  }

  function inCall(call: Call): Fresh | undefined {
    switch (calledImport(source, call)) {
      case 'useId':
        return 'id';
      case 'useSearchParams':
        return 'params';
      case 'useRef':
        return find(call.arguments[0]);
      case 'useEffectEvent':
      case 'useInjectedCallback':
        return 'function';
      default: {
        const name = globalName(source, call.callee);
        if (name === 'Symbol') return 'unique';
        if (MAKES_INSTANCE.test(name)) return 'instance';
        return methodName(call) === 'bind' ? 'function' : undefined;
      }
    }
  }

  function inMember(node: Node): Fresh | undefined {
    if (isRetry(source, node)) return 'function';
    const member = asMember(source, node);
    const isController = (object: Node) =>
      object.type === 'NewExpression' && globalName(source, object.callee) === 'AbortController';
    return member?.name === 'signal' && originsOf(member.object).some(isController)
      ? 'instance'
      : undefined;
  }

  return find(argument);
}

const isLiteral = ({ type }: Node) => type === 'ArrayExpression' || type === 'ObjectExpression';
