import { BuildObject, type Value } from '../../../values/value.js';

/** The methods of one type of plain data. A call in a loop keeps its instance, and only changes the subject. */
export abstract class DataMethods<T extends Value = Value> extends BuildObject {
  constructor(public subject: T) {
    super();
  }
}
