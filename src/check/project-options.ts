import { pointSpan, type Span } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { parseOptionKey } from '../options/assignment.js';
import { BUILTIN_OPTIONS, isToolOptionName } from '../options/builtin-options.js';
import type { OptionDefinition } from '../options/definition.js';
import { findOptionFile, readOption } from '../options/option-file.js';
import type { Statement } from '../parser/ast.js';
import { BASE_OPTIONS } from '../toolchain/compiler-options.js';
import type { Catalog } from './catalog.js';
import type { Findings } from './findings.js';
import { ANY, BOOL, canBe, HOLE, INT, STR, stringShape, textsOf, union, type Shape } from './shape.js';
import type { SourceTree } from './source-tree.js';

/** What Meson's C and C++ compilers bring, on any system. The options of other languages are taken on trust. */
const C_OPTIONS: Readonly<Record<string, string>> = {
  ...{ c_args: 'array[str]', c_link_args: 'array[str]', c_std: 'str', c_winlibs: 'array[str]', c_thread_count: 'int' },
  ...{ cpp_args: 'array[str]', cpp_link_args: 'array[str]', cpp_std: 'str', cpp_winlibs: 'array[str]' },
  ...{ cpp_thread_count: 'int', cpp_eh: 'str', cpp_rtti: 'bool', cpp_debugstl: 'bool', cpp_importstd: 'any' },
};

/** The options that `get_option()` can ask for, with their types. */
export class ProjectOptions {
  private readonly shapes = new Map<string, Shape>();
  /** False when the option file could not be read in full. */
  private isComplete = true;
  private hasFile = false;

  constructor(
    private readonly catalog: Catalog,
    private readonly findings: Findings,
  ) {
    // Other systems have more choices for the built-in options.
    for (const { name, type } of [...BUILTIN_OPTIONS, ...BASE_OPTIONS])
      this.shapes.set(name, this.shapeOf({ name, type }));
    for (const [name, type] of Object.entries(C_OPTIONS)) this.shapes.set(name, catalog.shapeNamed(type));
    this.shapes.set('b_sanitize', STR).set('auto_features', catalog.shapeNamed('feature'));
  }

  private shapeOf({ type, choices }: Pick<OptionDefinition, 'name' | 'type' | 'choices'>): Shape {
    if (type === 'array') return this.catalog.shapeNamed('array[str]');
    if (type === 'feature') return this.catalog.shapeNamed('feature');
    if (type === 'combo' && choices) return union(choices.map(stringShape));
    return type === 'boolean' ? BOOL : type === 'integer' ? INT : STR;
  }

  /** Lets any name pass. */
  open(): void {
    this.isComplete = false;
  }

  readFile(tree: SourceTree, sourceDir: string): void {
    const path = this.findings.catching(() => findOptionFile(tree.host, sourceDir) ?? '');
    if (path === '') return;
    this.hasFile = true;
    const program = path === undefined ? undefined : tree.load(path);
    if (!program?.complete) this.open();
    if (path?.endsWith('/meson.options')) {
      this.findings.versions.newFeature('the file name meson.options', '1.1', pointSpan(path, 1));
    }
    for (const statement of program?.statements ?? []) this.declare(statement);
  }

  private declare(node: Statement): void {
    if (node.kind === 'invalid') return;
    const definition = this.findings.catching(() => readOption(node, this.findings.versions));
    const [name] = node.kind === 'call' ? node.positional : [];
    if (definition) this.shapes.set(definition.name, this.shapeOf(definition));
    else if (name?.kind === 'string' && !this.shapes.has(name.value)) this.shapes.set(name.value, ANY);
  }

  private matching(text: string): Shape[] {
    const { name, subproject } = parseOptionKey(text);
    if (subproject !== undefined || name.includes(HOLE)) {
      const mayBeForTool = name.startsWith(HOLE) || isToolOptionName(name);
      return mayBeForTool ? [ANY] : [...this.shapes].flatMap(([each, shape]) => (canBe(name, each) ? [shape] : []));
    }
    const shape = this.shapes.get(name);
    return shape ? [shape] : isToolOptionName(name) && !/^c(pp)?_/.test(name) ? [ANY] : [];
  }

  /** What `get_option()` gives. With a span, an unknown name is reported there. */
  get(name: Shape, span: Span | undefined): Shape {
    const texts = textsOf(name);
    const shapes = texts.flatMap((text) => this.matching(text));
    const [text] = texts;
    if (shapes.length === 0 && span && this.isComplete && text !== undefined && !text.includes(HOLE)) {
      const suggestions = didYouMean(text, this.shapes.keys());
      if (this.hasFile) this.findings.error(`there is no option '${text}'`, span, suggestions);
      else this.findings.missing(`there is no option '${text}', and no option file`, span, suggestions);
    }
    return union(shapes);
  }
}
