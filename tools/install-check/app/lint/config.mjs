import ninelives from '@ninelives/eslint-plugin';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

export default defineConfig(ts.configs.base, ninelives.configs.recommended, {
  files: ['**/*.ts?(x)'],
  languageOptions: { parserOptions: { projectService: true } },
});
