export { formatValue } from '../../values/format.js';
export { compilePythonRegex, findAll } from '../../values/python-regex.js';
