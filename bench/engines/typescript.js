import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { source } from '../cases/types.js';
import { median } from '../harness/statistics.js';

/** Never written: the compiler host serves it from memory. */
const FILE = fileURLToPath(new URL('../app.ts', import.meta.url)).replaceAll('\\', '/');
const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts', 'lib.dom.d.ts'],
  types: [],
};

export function run({ size, time, check }) {
  const host = createHost(source(size));
  const sampleFor = (ms) => {
    const samples = [];
    const end = performance.now() + ms;
    do samples.push(typeCheck(host));
    while (performance.now() < end);
    return samples;
  };
  sampleFor(check ? 0 : 4 * time);
  return check ? {} : { value: median(sampleFor(2 * time)) * 1e6 };
}

/** Times the check alone: start-up and parsing cost the same at any size, and would hide growth. */
function typeCheck(host) {
  const program = ts.createProgram([FILE], OPTIONS, host);
  program.getTypeChecker();
  const start = performance.now();
  const errors = program.getSemanticDiagnostics(program.getSourceFile(FILE));
  const elapsed = performance.now() - start;
  assert.equal(ts.formatDiagnostics([...program.getSyntacticDiagnostics(), ...errors], host), '');
  return elapsed;
}

function createHost(text) {
  const host = ts.createCompilerHost(OPTIONS);
  const parsed = new Map();
  return {
    ...host,
    getSourceFile(name, options) {
      if (name === FILE) return ts.createSourceFile(name, text, options);
      if (!parsed.has(name)) parsed.set(name, host.getSourceFile(name, options));
      return parsed.get(name);
    },
  };
}
