module.exports = {
  preset: '@react-native/jest-preset',
  cacheDirectory: '<rootDir>/.cache/jest',
  // The first test to render has to compile React Native.
  testTimeout: 300_000,
};
