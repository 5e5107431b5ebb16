// Finds where a render fills in an object after declaring it, as in `if (page) query.page = page`.
import { contains, isFunction, outwardFrom, propertyName, wrapped, type Node } from './syntax.js';
import { globalName, type Source, type Variable } from './variables.js';

const MUTATORS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|add|append|delete|clear|set([A-Z]\w*)?)$/;

/** The statements before `place` that change the variable's value, with their conditions and loops. */
export function statementsThatFill(source: Source, variable: Variable, place: Node): Node[] {
  return variable.references
    .filter(({ identifier }) => isMutated(source, identifier))
    .flatMap(({ identifier }) => {
      const around = outwardFrom(identifier).filter((node) => !contains(node, place));
      const statement = around.at(-1);
      const isEarlier = statement !== undefined && statement.range[1] <= place.range[0];
      return isEarlier && around.filter(isFunction).every(runsAtOnce) ? [statement] : [];
    });
}

function isMutated(source: Source, part: Node): boolean {
  const node = wrapped(part);
  const { parent } = node;
  switch (parent?.type) {
    case 'MemberExpression':
      return parent.object === node && isMutated(source, parent);
    case 'AssignmentExpression':
      return parent.left === node;
    case 'UpdateExpression':
      return true;
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'CallExpression':
      if (parent.callee === node) return MUTATORS.test(propertyName(part) ?? '');
      return parent.arguments[0] === node && globalName(source, parent.callee) === 'Object.assign';
    default:
      return false;
  }
}

/** Unlike an effect or a listener. */
const runsAtOnce = ({ parent }: Node) =>
  parent?.type === 'CallExpression' && /^(forEach|map)$/.test(propertyName(parent.callee) ?? '');
