import type { Entries } from './entry.js';
import { ConfigError, describe, kindOf, quote } from './errors.js';
import type { Issue, Result, StandardSchemaV1 } from './standard-schema.js';

/** The fields beyond the standard in which libraries name a failed rule or unknown keys. */
interface VendorIssue extends Issue {
  readonly format?: unknown;
  readonly code?: unknown;
  readonly type?: unknown;
  readonly keys?: unknown;
}

/**
 * Gives the schema's output for `values`, or throws one error for all of its issues.
 *
 * Nothing that a schema says or throws is passed on. Its messages quote values, and masking them
 * can't work: by then a value may have been trimmed, split or turned into a number.
 */
export function validate<T>(
  schema: StandardSchemaV1<unknown, T>,
  values: Record<string, string>,
  entries: Entries,
): T {
  const result = run(schema, values);
  if (!result.issues) return result.value;

  const keys = new Set<string>();
  const lines = new Set<string>();
  for (const issue of result.issues) {
    const named = keysOf(issue, entries);
    if (named.length === 0) lines.add(`the properties as a whole are invalid${ruleOf(issue)}`);
    for (const key of named) {
      const entry = entries.get(key);
      keys.add(key);
      lines.add(
        entry ? `${describe(entry)} is invalid${ruleOf(issue)}` : `${quote(key)} is missing`,
      );
    }
  }
  const message = ["The properties don't match the schema:", ...lines].join('\n- ');
  throw new ConfigError('INVALID', message, [...keys]);
}

function run<T>(schema: StandardSchemaV1<unknown, T>, values: unknown): Result<T> {
  if (typeof schema?.['~standard']?.validate !== 'function') {
    const message = `Expected a Standard Schema, but got ${kindOf(schema)} without "~standard".`;
    throw new ConfigError('BAD_ARGUMENT', message);
  }
  let result;
  try {
    result = schema['~standard'].validate(values);
  } catch {
    throw badSchema('threw an error');
  }
  if (!('then' in result)) return result;
  // zod also answers with a promise when a callback throws. Unhandled, that error would be printed.
  result.then(undefined, () => {});
  if (schema['~standard'].vendor === 'yup') throw new ConfigError('BAD_SCHEMA', FROM_YUP);
  throw badSchema('is asynchronous or threw an error');
}

const FROM_YUP =
  "As Standard Schemas, all of yup's are asynchronous. Call schema.validateSync(properties.toObject()) " +
  'yourself, and mind that its errors may hold values.';

function badSchema(problem: string): ConfigError {
  return new ConfigError(
    'BAD_SCHEMA',
    `The schema ${problem}. Its errors may hold values, so they are not shown. ` +
      'To await it or to see them, run it on toObject() yourself.',
  );
}

/** Only the first step of a path is a key. The later ones lead into a value, and may reveal it. */
function keysOf({ path, keys }: VendorIssue, entries: Entries): string[] {
  const step = path?.[0];
  if (step !== undefined) return [String(typeof step === 'object' ? step.key : step)];
  return Array.isArray(keys) ? keys.filter((key) => entries.has(key)) : [];
}

/** The library's own identifier for the rule that failed, such as `url` or `too_small`. */
function ruleOf({ format, code, type }: VendorIssue): string {
  const rule = format ?? code ?? type;
  return typeof rule === 'string' && /^\w+$/.test(rule) ? `: ${rule}` : '';
}
