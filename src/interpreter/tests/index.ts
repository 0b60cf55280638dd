import type { Area } from '../area.js';
import { TestSetupFunctions } from './test-setup.js';
import { TestFunctions } from './test.js';

export const TESTS_AREA: Area = { title: 'Tests', functions: [TestFunctions, TestSetupFunctions], objects: {} };
