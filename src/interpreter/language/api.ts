export { formatValue } from '../../values/format.js';
export { compilePythonRegex, findAll } from '../../values/python-regex.js';
export { encoding, UTF_8 } from '../../values/encodings.js';
