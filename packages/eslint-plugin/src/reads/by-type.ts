// Tells a dep or a wrapper by its type. Both are plain function types, so this asks where the
// signature was declared.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type ts from 'typescript';
import type { Node } from '../syntax.js';
import type { Source } from '../variables.js';

const DECLARERS = ['Dep', 'ComponentWrapper', 'keyedDep'];

export const hasTypes = (source: Source): boolean => Boolean(source.parserServices?.program);

export function isReadableByType(source: Source, node: Node): boolean {
  const { program, esTreeNodeToTSNodeMap } = source.parserServices ?? {};
  if (!program || !esTreeNodeToTSNodeMap) return false;
  const type = program.getTypeChecker().getTypeAtLocation(esTreeNodeToTSNodeMap.get(node));
  const options = type.isUnion() ? type.types : [type];
  return options.flatMap((option) => option.getCallSignatures()).some(isOurs);
}

function isOurs({ declaration }: ts.Signature): boolean {
  const declarer = declaration?.parent as { name?: { text?: string } } | undefined;
  if (!declaration || !DECLARERS.includes(declarer?.name?.text ?? '')) return false;
  return /^@?ninelives(\/|$)/.test(packageAround(declaration.getSourceFile().fileName));
}

/** By its manifest, since a linked package may be in a folder of any name. */
function packageAround(path: string): string {
  const folder = dirname(path);
  const manifest = join(folder, 'package.json');
  if (existsSync(manifest)) return JSON.parse(readFileSync(manifest, 'utf8')).name ?? '';
  return folder === path ? '' : packageAround(folder);
}
