// node bundle.mjs ENTRY OUT development|production PROFILE: bundles with React Native's defaults.
import { join } from 'node:path';
import { getDefaultConfig, mergeConfig } from '@react-native/metro-config';
import Metro from 'metro';
import { FileStore } from 'metro-cache';

const [entry, bundleOut, mode, profile] = process.argv.slice(2);
process.env.NODE_ENV = mode;

const cache = join(process.cwd(), '.cache');
const config = mergeConfig(getDefaultConfig(process.cwd()), {
  cacheStores: [new FileStore({ root: join(cache, 'metro') })],
  reporter: { update() {} },
  resolver: { useWatchman: false },
  watchFolders: [process.cwd()],
});

await Metro.runBuild(config, {
  entry,
  bundleOut,
  platform: 'ios',
  dev: mode === 'development',
  // As in a build for Hermes, which compiles the bundle itself.
  minify: false,
  unstable_transformProfile: profile,
});
