export { addTest, TEST_KEYWORDS } from './test.js';
