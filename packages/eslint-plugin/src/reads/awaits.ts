// Finds the calls of each function, and which of them can come after one of its awaits.
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import { contains, type Invocation, type Node } from '../syntax.js';

type Segment = TSESLint.CodePathSegment;

export interface Step {
  readonly call: Invocation;
  readonly afterAwait: boolean;
}

/** A function whose body ESLint is in. A segment is a stretch of it with no branches. */
interface Frame {
  readonly current: Set<Segment>;
  readonly awaiting: Set<Segment>;
  readonly awaits: Node[];
  readonly steps: (Step & { segments: Segment[] })[];
}

/** `stepsOf` answers for a function once ESLint has left it. */
export function trackAwaits() {
  const frames: Frame[] = [];
  const steps = new Map<Node, Step[]>();
  const frame = () => frames.at(-1)!;

  function noteAwait(node: Node) {
    const { current, awaiting, awaits } = frame();
    awaits.push(node);
    for (const segment of current) awaiting.add(segment);
  }

  function noteCall(call: Invocation) {
    const { current, awaiting, steps } = frame();
    const segments = [...current];
    steps.push({ call, segments, afterAwait: segments.some((segment) => awaiting.has(segment)) });
  }

  const listeners = {
    onCodePathStart() {
      frames.push({ current: new Set(), awaiting: new Set(), awaits: [], steps: [] });
    },
    onCodePathEnd(_: TSESLint.CodePath, node: Node) {
      const found = finish(frames.pop()!);
      // A function that is the value of a class field has two paths. Its own ends first.
      if (!steps.has(node)) steps.set(node, found);
    },
    onCodePathSegmentStart: (segment: Segment) => void frame().current.add(segment),
    onCodePathSegmentEnd: (segment: Segment) => void frame().current.delete(segment),

    'CallExpression:exit': noteCall,
    'NewExpression:exit': noteCall,
    'AwaitExpression:exit': noteAwait,
    'ForOfStatement[await=true] > .right:exit': noteAwait,
    'BlockStatement:exit'(block: TSESTree.BlockStatement) {
      if (block.body.some(isAwaitUsing)) noteAwait(block);
    },
    // ESLint's paths leave a `try` at its first call and at its end, but any await may throw too.
    'TryStatement > .handler, TryStatement > .finalizer'(clause: Node) {
      if (frame().awaits.some((node) => contains(clause.parent!, node))) noteAwait(clause);
    },
  };

  return {
    // typescript-eslint's type for listeners leaves out those of code paths.
    listeners: listeners as unknown as TSESLint.RuleListener,
    stepsOf: (node: Node): Step[] => steps.get(node) ?? [],
  };
}

const isAwaitUsing = (node: Node) =>
  node.type === 'VariableDeclaration' && node.kind === 'await using';

function finish({ awaiting, steps }: Frame): Step[] {
  const later = new Set([...awaiting].flatMap((segment) => segment.nextSegments));
  for (const segment of later) for (const next of segment.nextSegments) later.add(next);
  return steps.map(({ call, segments, afterAwait }) => ({
    call,
    afterAwait: afterAwait || segments.some((segment) => later.has(segment)),
  }));
}
