const ninelives = require('@ninelives/eslint-plugin');
const { defineConfig } = require('eslint/config');
const ts = require('typescript-eslint');

module.exports = defineConfig(ts.configs.base, ninelives.configs.recommended, {
  files: ['**/*.ts?(x)'],
  languageOptions: { parserOptions: { projectService: true } },
});
