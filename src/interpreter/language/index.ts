import type { Area } from '../area.js';
import { TestcaseFunctions } from './expected-error.js';
import { ImportFunctions, MissingModule } from './import.js';
import { MessageFunctions } from './message-functions.js';
import { ArrayMethods } from './primitives/array.js';
import { BoolMethods } from './primitives/bool.js';
import { DictMethods } from './primitives/dict.js';
import { IntMethods } from './primitives/int.js';
import { StrMethods } from './primitives/str.js';
import { SubdirFunctions } from './subdir.js';
import { SummaryFunctions } from './summary-function.js';
import { ValueFunctions } from './value-functions.js';

export const LANGUAGE_AREA: Area = {
  title: 'Language',
  functions: [MessageFunctions, ValueFunctions, SummaryFunctions, SubdirFunctions, ImportFunctions, TestcaseFunctions],
  objects: {
    str: StrMethods,
    int: IntMethods,
    bool: BoolMethods,
    array: ArrayMethods,
    dict: DictMethods,
    missing_module: MissingModule,
  },
};
