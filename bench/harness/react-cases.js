const inChromium = { engine: 'chromium', table: 'race' };

/** The cases that measure the React binding, each a file in `browser/`. `catalog.js` explains their fields. */
export const REACT_CASES = {
  mount: {
    title: 'mount and unmount 1,000 screens in Chromium',
    ...inChromium,
    libraries: ['floor', 'ninelives', 'bunshi'],
    must: { peer: 1 },
    aim: { floor: 2 },
  },
  rerender: {
    title: 're-render 1,000 screens in Chromium',
    ...inChromium,
    libraries: ['floor', 'ninelives', 'bunshi'],
    must: { peer: 1 },
    aim: { floor: 2 },
  },
  arguments: {
    title: 're-render a screen whose argument has 10,000 rows, against JSON.stringify of them',
    ...inChromium,
    libraries: ['floor', 'ninelives'],
    must: { floor: 2 },
    aim: { floor: 1 },
  },
};
