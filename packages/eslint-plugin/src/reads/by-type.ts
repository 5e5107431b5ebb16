// Tells a dep or a wrapper by its type. Both are plain function types, so this asks where the
// signature was declared.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type ts from 'typescript';
import type { Node } from '../syntax.js';
import type { Source } from '../variables.js';

const DECLARERS = new Map<string, 'dep' | 'wrapper'>([
  ['Dep', 'dep'],
  ['keyedDep', 'dep'],
  ['ComponentWrapper', 'wrapper'],
]);

export const hasTypes = (source: Source): boolean => Boolean(source.parserServices?.program);

export function readableByType(source: Source, node: Node): 'dep' | 'wrapper' | undefined {
  const { program, esTreeNodeToTSNodeMap } = source.parserServices ?? {};
  if (!program || !esTreeNodeToTSNodeMap) return undefined;
  const type = program.getTypeChecker().getTypeAtLocation(esTreeNodeToTSNodeMap.get(node));
  const options = type.isUnion() ? type.types : [type];
  const signatures = options.flatMap((option) => option.getCallSignatures());
  return signatures.map(readableBySignature).find(Boolean);
}

function readableBySignature({ declaration }: ts.Signature) {
  const declarer = declaration?.parent as { name?: { text?: string } } | undefined;
  const readable = DECLARERS.get(declarer?.name?.text ?? '');
  if (!declaration || !readable) return undefined;
  const isOurs = /^@?ninelives(\/|$)/.test(packageAround(declaration.getSourceFile().fileName));
  return isOurs ? readable : undefined;
}

/** By its manifest, since a linked package may be in a folder of any name. */
function packageAround(path: string): string {
  const folder = dirname(path);
  const manifest = join(folder, 'package.json');
  if (existsSync(manifest)) return JSON.parse(readFileSync(manifest, 'utf8')).name ?? '';
  return folder === path ? '' : packageAround(folder);
}
