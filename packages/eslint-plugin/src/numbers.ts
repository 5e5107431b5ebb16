// Works out constants such as `24 * 60 * MINUTE`.
import { propertyName, withoutLoops, type Node } from './syntax.js';
import { asMember, resolve, type Source } from './variables.js';

const OPERATIONS: Partial<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '**': (left, right) => left ** right,
};

export function constantsIn(source: Source) {
  const constant: (node: Node | undefined) => number | undefined = withoutLoops(
    undefined,
    (expression) => evaluate(resolve(source, expression)),
  );

  function evaluate(node: Node): number | undefined {
    switch (node.type) {
      case 'Literal':
        return typeof node.value === 'number' ? node.value : undefined;
      case 'UnaryExpression':
        return operate(node.operator, 0, constant(node.argument));
      case 'BinaryExpression':
        return operate(node.operator, constant(node.left), constant(node.right));
      default:
        return constant(propertyBehind(node));
    }
  }

  /** The `1000` of `const MS = { second: 1000 }`, for `MS.second`. */
  function propertyBehind(node: Node): Node | undefined {
    const member = asMember(source, node);
    const object = member && resolve(source, member.object);
    if (object?.type !== 'ObjectExpression') return undefined;
    const property = object.properties.findLast((each) => propertyName(each) === member!.name);
    return property?.type === 'Property' ? property.value : undefined;
  }

  return constant;
}

function operate(operator: string, left: number | undefined, right: number | undefined) {
  return left === undefined || right === undefined
    ? undefined
    : OPERATIONS[operator]?.(left, right);
}
