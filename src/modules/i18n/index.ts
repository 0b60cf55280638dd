import {
  Module,
  typedKwargs,
  type Args,
  type Call,
  type ModuleDefinition,
  type Value,
} from '../../interpreter/module-api.js';
import { GETTEXT, gettext } from './gettext.js';
import { ITSTOOL_JOIN, itstoolJoin, MERGE_FILE, mergeFile } from './merge.js';
import { Tools } from './tools.js';
import { Extractor, XGETTEXT } from './xgettext.js';

class I18nModule extends Module {
  readonly typeName = 'i18n';
  private readonly tools = new Tools();
  private readonly extractor = new Extractor();

  @typedKwargs(GETTEXT)
  gettext(call: Call, args: Args<typeof GETTEXT>): Value | undefined {
    return gettext(call, this.tools, args);
  }

  @typedKwargs(MERGE_FILE)
  mergeFile(call: Call, args: Args<typeof MERGE_FILE>): Value {
    return mergeFile(call, this.tools, args);
  }

  @typedKwargs(ITSTOOL_JOIN)
  itstoolJoin(call: Call, args: Args<typeof ITSTOOL_JOIN>): Value {
    return itstoolJoin(call, this.tools, args);
  }

  @typedKwargs(XGETTEXT)
  xgettext(call: Call, args: Args<typeof XGETTEXT>): Value {
    return this.extractor.extract(call, this.tools, args);
  }
}

export const I18N_MODULE: ModuleDefinition = {
  doc: 'Translations with gettext.',
  create: () => new I18nModule(),
};
