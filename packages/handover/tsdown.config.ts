import { packageBuild } from '../../tools/build/package.ts';

export default packageBuild({
  index: 'src/index.ts',
  next: 'src/next.ts',
  'next-browser': 'src/next-browser.ts',
});
