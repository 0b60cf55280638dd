import { pythonSource } from './python-source.js';

for (const name of ['meson', 'numpy'] as const) console.log(pythonSource(name));
