import type { GeneratedList } from '../../graph/command-target.js';
import { objectOf, type Type } from '../../values/types.js';
import { BuildObject } from '../../values/value.js';

export class GeneratedListObject extends BuildObject {
  readonly typeName = 'generated_list';

  constructor(readonly node: GeneratedList) {
    super();
  }
}

export const generatedList: Type<GeneratedListObject> = objectOf('generated_list', () => GeneratedListObject);
