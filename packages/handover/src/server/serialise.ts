/*
 * A value arrives as it was, or is refused. devalue alone is looser in both directions. It takes a
 * subclass for its base and skips fields that it does not expect, and for a view it sends the whole
 * buffer, which on Node.js is often a pool that holds other visitors' responses.
 */
import { defaultStringifyOperations as standard, DevalueError, stringify } from 'devalue';

/** Its message says which part of a value would not arrive, and may be logged. */
export class NotData extends Error {}

/** The JSON of a value, as devalue flattens it. It holds no `<`, and no `$`. */
export function serialise(value: unknown): string {
  let flaw: string | undefined;
  try {
    const json = stringify(value, undefined, {
      // An object with a flaw goes the way of any instance, so that devalue reports its path.
      operations: {
        tagOf(part) {
          const tag = standard.tagOf(part);
          flaw = flawOf(part, tag);
          return flaw ? 'Object' : tag;
        },
        shapeOf: (part) => (flaw ? { kind: 'not-plain' } : standard.shapeOf(part)),
        viewInfo: (view) => standard.viewInfo(withOwnBuffer(view)),
      },
    });
    // In the replacement of `String.replace`, a dollar sign would be a pattern.
    return json.replaceAll('$', '\\u0024');
  } catch (error) {
    // devalue's own error holds the whole value, which is not for a log.
    if (!(error instanceof DevalueError)) throw error;
    throw new NotData(`${flaw ?? error.message}, at value${error.path}`);
  }
}

function withOwnBuffer(view: ArrayBufferView): ArrayBufferView {
  const { buffer, byteOffset, byteLength } = view;
  if (byteLength === buffer.byteLength) return view;
  const View = view.constructor as new (buffer: ArrayBuffer) => ArrayBufferView;
  return new View(new Uint8Array(buffer, byteOffset, byteLength).slice().buffer);
}

/** Why an object would change on its way, if it would. Its parts are judged in their turn. */
function flawOf(part: object, tag: string): string | undefined {
  const prototype: object | null = Object.getPrototypeOf(part);
  if (prototype && !isBuiltIn(prototype, tag)) {
    return `Cannot send an instance of ${classNameOf(prototype) || 'a class'}`;
  }
  if (tag === 'ArrayBuffer' && (part as { resizable?: boolean }).resizable) {
    return 'Cannot send a resizable ArrayBuffer';
  }
  const lost = Reflect.ownKeys(part).find((key) => isLost(part, tag, key));
  return lost === undefined ? undefined : `Cannot send the field "${String(lost)}" of this ${tag}`;
}

/** The class may be another realm's, so it is known by its name and its number of ancestors. */
function isBuiltIn(prototype: object, tag: string): boolean {
  // A test's fake clock replaces Date with a subclass.
  if (tag === 'Date' && prototype === Date.prototype) return true;
  const ancestors = tag === 'Object' ? 0 : isTypedArray(tag) ? 2 : 1;
  return (
    classNameOf(prototype) === tag.replace('Temporal.', '') && depthOf(prototype) === ancestors
  );
}

function isLost(part: object, tag: string, key: string | symbol): boolean {
  const isEnumerable = Object.prototype.propertyIsEnumerable.call(part, key);
  // Libraries mark objects with hidden symbols, and fake clocks with a hidden `constructor`.
  if (typeof key === 'symbol') return isEnumerable;
  if (key === 'constructor' && !isEnumerable) return false;
  if (tag === 'Object' || tag === 'Module') return !isEnumerable;
  if (tag === 'RegExp') return key !== 'lastIndex' || (part as RegExp).lastIndex !== 0;
  if (tag === 'Array' || tag === 'String' || isTypedArray(tag)) {
    return isEnumerable ? !isIndex(key, part as unknown[]) : key !== 'length';
  }
  return true;
}

function isIndex(key: string, list: unknown[]): boolean {
  return /^(0|[1-9]\d*)$/.test(key) && Number(key) < list.length;
}

function isTypedArray(tag: string): boolean {
  return tag !== 'Array' && tag.endsWith('Array');
}

function classNameOf(prototype: object): string | undefined {
  return Object.hasOwn(prototype, 'constructor') ? prototype.constructor?.name : undefined;
}

function depthOf(prototype: object): number {
  const parent: object | null = Object.getPrototypeOf(prototype);
  return parent ? depthOf(parent) + 1 : 0;
}
