/*
 * Follows the time or a random value through what is worked out from it.
 *
 * A time that has been rounded to more than a second, such as the minute or the day, is equal at the
 * next retry. A function or method that is not known here may do such rounding, so it ends the trail.
 */
import type { TSESTree } from '@typescript-eslint/utils';
import { constantsIn } from './numbers.js';
import { methodName, unwrap, withoutLoops, type Call, type Node } from './syntax.js';
import { calledImport, globalName, type Source, type Variable } from './variables.js';

/** How much a value changes in a second. Text and dates go by the number that they were made from. */
type Speed = number;

const STILL = 0;
const CLOCK = 1000;
const RANDOM = Infinity;

const CLOCKS = /^(Date|Date\.now|performance\.now|Temporal\.Now\.instant)$/;
const RANDOM_GLOBALS = /^(Math\.random|crypto\.(randomUUID|getRandomValues))$/;
const RANDOM_IMPORTS = /^(nanoid|randomUUID|v4|v7)$/;
const CONVERSIONS = /^(String|Number|BigInt|JSON\.stringify|Date\.parse|encodeURIComponent|btoa)$/;
const BOUNDS = /^Math\.(abs|min|max)$/;
const ROUNDINGS = /^(Math\.(floor|ceil|round|trunc)|parseInt)$/;
/** Methods whose result still tells the seconds. */
const EXACT =
  /^(valueOf|join|getTime|to(ISO|UTC|Time)?String|toJSON|get(UTC)?(Seconds|Milliseconds)|set(UTC)?(Date|Month|FullYear))$/;
const CUTS = /^(slice|substring|substr)$/;
const TEXT_METHODS = /^(to(Upper|Lower)Case|replace(All)?|pad(Start|End)|concat|toFixed)$/;
const ISO_UP_TO_SECONDS = 'yyyy-mm-ddThh:mm:ss'.length;

export function movingIn(source: Source, originsOf: (node: Node | undefined) => Node[]) {
  const speedOf: (node: Node | undefined) => Speed = withoutLoops(STILL, (node) =>
    Math.max(STILL, ...originsOf(node).map(speedOfOrigin)),
  );
  const fastest = (nodes: Node[]) => Math.max(STILL, ...nodes.map(speedOf));
  const constant = constantsIn(source);

  function speedOfOrigin(node: Node): Speed {
    switch (node.type) {
      case 'CallExpression':
        return ofCall(node);
      case 'NewExpression': {
        if (globalName(source, node.callee) !== 'Date') return STILL;
        return node.arguments.length === 0 ? CLOCK : fastest(node.arguments);
      }
      case 'BinaryExpression':
        return ofArithmetic(node);
      case 'UnaryExpression':
        if (node.operator === '~') return rounded(speedOf(node.argument));
        return /^[+-]$/.test(node.operator) ? speedOf(node.argument) : STILL;
      case 'TemplateLiteral':
        return fastest(node.expressions);
      case 'ArrayExpression':
        return fastest(node.elements.filter((item) => item !== null));
      case 'ObjectExpression':
        return fastest(
          node.properties.map((each) => (each.type === 'Property' ? each.value : each)),
        );
      default: {
        // In `useState(Date.now)`, React makes the call.
        const isInitialiser = calledImport(source, node.parent!) === 'useState';
        return isInitialiser ? ofSource(node) : STILL;
      }
    }
  }

  function ofSource(callee: Node): Speed {
    const name = globalName(source, callee);
    if (CLOCKS.test(name)) return CLOCK;
    return RANDOM_GLOBALS.test(name) ? RANDOM : STILL;
  }

  function ofCall(call: Call): Speed {
    const callee = unwrap(call.callee);
    const name = globalName(source, callee);
    const [first] = call.arguments;
    if (RANDOM_IMPORTS.test(calledImport(source, call) ?? '')) return RANDOM;
    if (CONVERSIONS.test(name)) return speedOf(first);
    if (BOUNDS.test(name)) return fastest(call.arguments);
    if (ROUNDINGS.test(name)) return rounded(speedOf(first));
    if (callee.type !== 'MemberExpression') return ofSource(callee);
    return ofSource(callee) || ofMethod(call, speedOf(callee.object));
  }

  function ofMethod(call: Call, speed: Speed): Speed {
    const method = methodName(call) ?? '';
    if (EXACT.test(method)) return speed;
    if (speed === RANDOM) return CUTS.test(method) || TEXT_METHODS.test(method) ? RANDOM : STILL;
    const [first, second] = call.arguments;
    if (/^replace(All)?$/.test(method)) {
      return first && isPunctuation(source.getText(first)) ? speed : STILL;
    }
    if (/^toLocale(Time)?String$/.test(method)) return second ? STILL : speed;
    if (method === 'toFixed') return rounded(speed);
    return CUTS.test(method) && (constant(second) ?? 0) >= ISO_UP_TO_SECONDS ? speed : STILL;
  }

  function ofArithmetic({ operator, left, right }: TSESTree.BinaryExpression): Speed {
    const speed = fastest([left, right]);
    if (speed === STILL) return STILL;
    // A factor that is not known is taken to be a long period, so that rounding can end the matter.
    const scaled = (factor: number | undefined) =>
      speed === RANDOM ? RANDOM : speed * Math.abs(factor ?? Number.EPSILON);
    switch (operator) {
      case '+':
      case '%':
        return speed;
      case '-':
        // In `to - from` and `now - (now % DAY)`, the clock cancels out.
        return speed !== RANDOM && speedOf(left) === speedOf(right) ? STILL : speed;
      case '*':
        return scaled(constant(left) ?? constant(right));
      case '/': {
        const divisor = constant(right);
        return scaled(divisor && 1 / divisor);
      }
      case '|':
      case '>>':
      case '>>>':
        return rounded(speed);
      default:
        return STILL;
    }
  }

  return (node: Node): boolean => speedOf(node) > STILL;
}

const rounded = (speed: Speed): Speed => (speed >= 1 ? speed : STILL);

/** Such as `'Z'` or `/[-:]/g`, which cannot take the seconds out of a time. */
const isPunctuation = (text: string) =>
  /^(['"]\D?['"]|\/(\[[-:.TZ]+\]|[-:TZ]|\\\.)\/g?)$/.test(text);

/** The setters of a date, by the number of arguments at which they set its milliseconds too. */
const DOWN_TO_MILLISECONDS = [/^setTime$|Milliseconds$/, /Seconds$/, /Minutes$/, /Hours$/];

/** As in `const today = new Date(); today.setHours(0, 0, 0, 0)`. */
export function isRoundedInPlace(variable: Variable): boolean {
  return variable.references.some(({ identifier: { parent } }) => {
    const call = parent.parent;
    if (call?.type !== 'CallExpression' || call.callee !== parent) return false;
    const method = methodName(call) ?? '';
    const setter = DOWN_TO_MILLISECONDS[call.arguments.length - 1];
    return method.startsWith('set') && setter !== undefined && setter.test(method);
  });
}
