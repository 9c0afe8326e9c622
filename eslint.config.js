import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const folders = (...names) => ({
  regex: `^(\\.\\./)+(${names.join('|')})/`,
  message: 'docs/architecture.md says what each folder may import.',
});
const langium = { regex: '^(langium|vscode)', message: 'The runtime works from the tables alone.' };
const nodeOnly = {
  regex: `^(node:|(${builtinModules.join('|')})$)|(^|/)node/`,
  message: 'This code also runs in a browser. What needs Node goes in a node/ folder.',
};
const runtimeInternals = {
  regex: '^(\\.\\./)+runtime/(?!tables/|values/|errors\\.js|limits\\.js|wording\\.js)',
  message: "The language may use the runtime's tables, value rules, limits and wording only.",
};
const frontEnds = ['cli', 'playground', 'vscode-extension'];
const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

export default defineConfig(
  { ignores: ['**/dist/', 'language/generated/', 'bench/work/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.ts', '**/*.tsx'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  forbid(['runtime/**'], folders('language', ...frontEnds), langium, nodeOnly),
  forbid(['runtime/node/**'], folders('language', ...frontEnds), langium),
  forbid(['language/**'], folders(...frontEnds), runtimeInternals, nodeOnly),
  forbid(['language/node/**'], folders(...frontEnds), runtimeInternals),
  forbid(['cli/**'], folders('playground', 'vscode-extension')),
  forbid(['playground/**'], folders('cli', 'vscode-extension'), nodeOnly),
  forbid(['vscode-extension/**'], folders('cli', 'playground')),
);
