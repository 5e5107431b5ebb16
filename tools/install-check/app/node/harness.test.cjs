/** @jest-environment jsdom */
require('./harness-tests.cjs')({
  api: require('@ninelives/api'),
  core: require('@ninelives/core'),
  binding: require('@ninelives/react'),
  testing: require('@ninelives/testing'),
  library: require('@testing-library/react'),
});
