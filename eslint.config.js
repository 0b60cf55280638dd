import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** A folder of `src/` imports only from the rows above its own. */
const LAYERS = [
  ['diagnostics'],
  ['host'],
  ['lexer', 'graph'],
  ['parser'],
  ['values'],
  ['options'],
  ['toolchain', 'kconfig', 'wrap'],
  ['cargo'],
  ['dependencies', 'vendor', 'planner'],
  ['interpreter', 'backend'],
  ['modules'],
  ['setup', 'check'],
  ['runner'],
  ['index.ts'],
  ['cli'],
];

const layerZones = LAYERS.flatMap((row, index) =>
  row.flatMap((folder) =>
    LAYERS.slice(index)
      .flat()
      .filter((other) => other !== folder)
      .map((other) => ({ target: `./src/${folder}`, from: `./src/${other}` })),
  ),
);

const moduleZone = {
  target: './src/modules',
  from: './src',
  except: ['./modules', './interpreter/module-api.ts'],
  message: 'Bundled modules import only interpreter/module-api.ts.',
};

const OUTSIDE_WORLD = ['fs', 'fs/promises', 'child_process', 'os', 'worker_threads', 'process', 'http', 'https'];

export default defineConfig(
  { ignores: ['dist', 'build', '.cache', 'test cases'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.js', '**/*.mjs'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
  },
  { files: ['unittests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts', 'bench/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones: [...layerZones, moduleZone] }],
      // A built-in that gives no value returns `void`, beside those that give one.
      '@typescript-eslint/no-invalid-void-type': 'off',
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/host/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        'execa',
        'fs-extra',
        ...OUTSIDE_WORLD.flatMap((name) => [name, `node:${name}`]),
      ],
      'no-restricted-globals': ['error', 'process', 'console', 'performance', 'fetch'],
    },
  },
);
