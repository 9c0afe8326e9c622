import { builtinModules } from 'node:module';
import { relative, resolve } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { importFault } from './folders.js';

const langium = { regex: '^(langium|vscode)', message: 'The runtime works from the tables alone.' };
const nodeOnly = {
  regex: `^(node:|(${builtinModules.join('|')})$)|(^|/)node/`,
  message: 'This code also runs in a browser. What needs Node goes in a node/ folder.',
};
const runtimeInternals = {
  regex: '^(\\.\\./)+runtime/(?!tables/|values/|scenarios/|errors\\.js|limits\\.js|spelling\\.js|wording\\.js)',
  message: "The language may use the runtime's tables, value rules, scenarios, limits, spelling and wording only.",
};

const otherLimits = {
  runtime: [langium, nodeOnly],
  'runtime/node': [langium],
  language: [runtimeInternals, nodeOnly],
  ui: [nodeOnly],
  playground: [nodeOnly],
};

/** Judges each relative import by where it leads, so that the depth of a file makes no difference. */
const folderOrderRule = {
  create(context) {
    const pathOf = (absolute) => relative(import.meta.dirname, absolute).replaceAll('\\', '/');
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const fault = importFault(pathOf(context.filename), pathOf(resolve(context.filename, '..', source.value)));
      if (fault) context.report({ node: source, message: `${fault}. See folders.js.` });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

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
  { plugins: { carrel: { rules: { 'folder-order': folderOrderRule } } }, rules: { 'carrel/folder-order': 'error' } },
  Object.entries(otherLimits).map(([folder, patterns]) => ({
    files: [`${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  })),
);
