export function badArgument(name: string): never {
  const code = 'BAD_ARGUMENT';
  throw Object.assign(Error(`${code}: ${name}`), { code });
}
