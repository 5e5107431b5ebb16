function setting(name: string, fallback: number) {
  const value = Number(process.env[name] || fallback);
  if (!Number.isSafeInteger(value) || value < 1) throw new Error(`${name} must be 1 or more.`);
  return value;
}

export const numRuns = setting('MODEL_RUNS', 2000);
export const seed = setting('MODEL_SEED', 1);

/** For the smaller models, which have fewer cases to find and play minutes of a fake clock in each. */
export const fewerRuns = { numRuns: Math.ceil(numRuns / 10), seed, includeErrorInReport: true };
