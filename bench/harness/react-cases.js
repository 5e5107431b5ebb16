/** The cases that measure the React binding. `catalog.js` explains their fields. */
export const REACT_CASES = {
  mount: {
    title: 'mount and unmount 1,000 screens in Chromium',
    engine: 'chromium',
    table: 'race',
    libraries: ['floor', 'ninelives', 'bunshi'],
    must: { peer: 1 },
    aim: { floor: 1.3 },
  },
};
