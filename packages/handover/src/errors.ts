type Code = 'BAD_ARGUMENT' | 'BAD_KEY' | 'DUPLICATE';

export function mistake(code: Code, detail: string, options?: ErrorOptions): Error {
  return Object.assign(new Error(`${code}: ${detail}`, options), { code });
}

/** A mistake in the `handOver` with this name. */
export function misuse(code: Code, name: string, detail: string, options?: ErrorOptions): Error {
  return mistake(code, `handOver ${JSON.stringify(name)} ${detail}`, options);
}
