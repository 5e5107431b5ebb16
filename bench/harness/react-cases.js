const inChromium = { engine: 'chromium', adapters: 'browser', table: 'race' };
const onRows = { ...inChromium, adapters: 'browser/rows', needs: 'refresh' };
const againstQuery = {
  ...onRows,
  libraries: ['floor', 'ninelives', 'tanstack-query', 'tanstack-query-tuned'],
  must: { speed: 2, of: 'tanstack-query' },
};

/** The cases that measure the React binding, each a file in `browser/`. `catalog.js` explains their fields. */
export const REACT_CASES = {
  mount: {
    title: 'mount and unmount 1,000 screens in Chromium',
    ...inChromium,
    libraries: ['floor', 'ninelives', 'bunshi', 'redi'],
    must: { speed: 1, of: 'bunshi' },
    aim: { speed: 1, of: 'redi' },
  },
  rerender: {
    title: 're-render 1,000 screens in Chromium',
    ...inChromium,
    libraries: ['floor', 'ninelives', 'bunshi'],
    must: { speed: 1, of: 'bunshi' },
  },
  arguments: {
    title: 're-render a screen whose argument has 10,000 rows, against JSON.stringify of them',
    ...inChromium,
    libraries: ['floor', 'ninelives'],
    must: { floor: 2 },
    aim: { floor: 1 },
  },
  'refresh-one': {
    title: 'refresh one of 1,000 suspending rows in Chromium',
    ...againstQuery,
    libraries: [...againstQuery.libraries, 'tanstack-query-exact'],
  },
  'refresh-all': { title: 'refresh all of 1,000 suspending rows in Chromium', ...againstQuery },
  'refresh-heap': {
    title: 'what each of 100,000 refreshes adds to the heap in Chromium',
    ...onRows,
    engine: 'chromium-heap',
    table: 'size',
    libraries: ['ninelives'],
    steps: 100_000,
    once: true,
    // Flat: any leak costs at least a pointer a refresh, which in Chromium is 4 bytes.
    must: 3,
  },
};
