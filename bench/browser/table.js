/** The service of the `arguments` case, which is new whenever the rows have changed. */
export const buildTable = (rows) => ({ total: rows.reduce((sum, row) => sum + row.score, 0) });
