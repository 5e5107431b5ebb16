// The fix for a late read: `db()` becomes `lifetime.run(db)`.
import type { TSESLint } from '@typescript-eslint/utils';
import { contains, propertyName, type FunctionNode, type Node } from '../syntax.js';
import { importedName, lookUp, outerReferences, type Source } from '../variables.js';
import type { LateRead } from './late-reads.js';

/** How to spell `run`, and the change to the function's parameters that this needs. */
interface Run {
  readonly text: string;
  readonly declare?: (fixer: TSESLint.RuleFixer) => TSESLint.RuleFix;
}

/**
 * Gives no fix where one could change what the code means, or stop it compiling.
 *
 * @param position - Of the lifetime, among the parameters of `owner`.
 */
export function wrapInRun(
  source: Source,
  owner: FunctionNode,
  position: number,
  { call, target, isWrappable }: LateRead,
): TSESLint.ReportFixFunction | undefined {
  if (!isWrappable || !contains(owner, call) || !canMoveIntoArrow(source, call)) return undefined;
  const run = findRun(source, owner, position, call);
  if (!run) return undefined;

  const text = source.getText(call);
  const isBare = target.type === 'Identifier' && text === `${target.name}()`;
  const work = isBare ? target.name : `() => ${text}`;
  return (fixer) => [
    ...(run.declare ? [run.declare(fixer)] : []),
    fixer.replaceText(call, `${run.text}(${work})`),
  ];
}

function canMoveIntoArrow(source: Source, call: Node): boolean {
  const words = source.getTokens(call).map(({ value }) => value);
  const cutsOptionalChain = words.includes('?.') && call.parent?.type !== 'ChainExpression';
  return !words.includes('await') && !cutsOptionalChain;
}

function findRun(
  source: Source,
  owner: FunctionNode,
  position: number,
  place: Node,
): Run | undefined {
  const isVisible = (binding: Node) =>
    binding.type === 'Identifier' &&
    lookUp(source, place, binding.name)?.identifiers[0] === binding;
  const isFree = (name: string) =>
    !lookUp(source, place, name)?.identifiers.some((binding) => contains(owner, binding)) &&
    !outerReferences(source, owner).some(({ identifier }) => identifier.name === name);
  const parameter = owner.params[position];

  if (!parameter) {
    // Only a function that is written in place gets the type of its parameter from the call.
    if (owner.parent.type !== 'CallExpression' || !isFree('lifetime')) return undefined;
    if (owner.params.length < position || owner.params[0]?.type === 'RestElement') return undefined;
    return { text: 'lifetime.run', declare: (fixer) => addLifetime(source, owner, fixer) };
  }

  const annotation = 'typeAnnotation' in parameter && parameter.typeAnnotation?.typeAnnotation;
  const hasRun =
    !annotation ||
    (annotation.type === 'TSTypeReference' &&
      importedName(source, annotation.typeName) === 'Lifetime');

  if (parameter.type === 'Identifier') {
    return hasRun && isVisible(parameter) ? { text: `${parameter.name}.run` } : undefined;
  }
  if (parameter.type !== 'ObjectPattern') return undefined;
  const property = parameter.properties.find((each) => propertyName(each) === 'run');
  if (property?.value) {
    return isVisible(property.value) ? { text: source.getText(property.value) } : undefined;
  }
  const last = parameter.properties.at(-1);
  if (!hasRun || last?.type !== 'Property' || !isFree('run')) return undefined;
  return { text: 'run', declare: (fixer) => fixer.insertTextAfter(last, ', run') };
}

function addLifetime(source: Source, owner: FunctionNode, fixer: TSESLint.RuleFixer) {
  const last = owner.params.at(-1);
  if (!last) {
    const opening = source.getFirstToken(owner, ({ value }) => value === '(')!;
    return fixer.insertTextAfter(opening, 'lifetime');
  }
  const isBare = source.getTokenAfter(last)?.value === '=>';
  const list = `${source.getText(last)}, lifetime`;
  return fixer.replaceText(last, isBare ? `(${list})` : list);
}
