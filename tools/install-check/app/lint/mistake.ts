import type { Dep } from '@ninelives/api';
import { rcDep } from '@ninelives/core';

// Only the installed types tell that `db` is a dep.
export const repo = ({ db }: { db: Dep<number> }) => rcDep(async () => [await 0, db()]);
