import type { ConfigureRequest } from './configure.js';

const isText = (value: unknown): boolean => typeof value === 'string';
const isTextList = (value: unknown): boolean => Array.isArray(value) && Array.from(value).every(isText);

function demand(holds: boolean, what: string, expected: string): void {
  if (!holds) throw new TypeError(`the request's ${what} must be ${expected}`);
}

/** JavaScript has no types to do this, and the build folder would store a wrong value for good. */
export function assertRequest(request: ConfigureRequest): void {
  const { options = {}, selfCommand, stepLimit = 0 } = request;
  for (const field of ['sourceDir', 'buildDir'] as const) demand(isText(request[field]), field, 'a string');
  for (const field of ['nativeFiles', 'crossFiles', 'moduleFiles', 'selfCommand'] as const) {
    demand(request[field] === undefined || isTextList(request[field]), field, 'an array of strings');
  }
  demand(selfCommand?.length !== 0, 'selfCommand', 'at least one word');
  demand(typeof stepLimit === 'number' && stepLimit >= 0, 'stepLimit', 'a number that is not negative');
  for (const [key, value] of Object.entries(options)) {
    const holds = ['string', 'number', 'boolean'].includes(typeof value) || isTextList(value);
    demand(holds, `option '${key}'`, 'a string, a number, a boolean or an array of strings');
  }
}
