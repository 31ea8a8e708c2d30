/** The files that `foreach_row` is reading. */
import { CodeDemand } from '../../../compiler/analysis/demand';
import { formatNamed, formatNames } from '../../../formats';
import type { Format } from '../../../formats/format';
import { LINES } from '../../../formats/lines/format';
import { MATCHES, withNames } from '../../../formats/matches/format';
import type { DecimalMark } from '../../../formats/numerals/spelling';
import { Fault } from '../../../os/fault';
import { type RecordContext, RecordContexts } from '../../../records/contexts';
import { InputFiles } from '../../../records/input-files';
import { splitterFor } from '../../../records/loop/splitter';
import { type InputPlan, RecordReader } from '../../../records/record-reader';
import { Pattern } from '../../../regex/pattern';
import { FieldPaths } from '../../../runtime/field-paths';
import type { Interpreter } from '../../../runtime/interpreter';
import { between, type Check, type Checks, mustBe, readOptions } from '../../../runtime/options';
import { checkEncoding } from '../../../text/encodings';
import { found } from '../../../text/spans/arena';
import { regexFrom } from '../../../values/patterns';
import { Regex } from '../../../values/regex';
import { type Held, valueOfAny } from '../../../values/spans';
import { isTrue, Opaque, type Value } from '../../../values/values';

const FORMATS = ['tsv', 'json', 'jsonl'] as const;

interface RowOptions extends Record<(typeof FORMATS)[number] | 'skip_bad', boolean> {
  from: Format;
  separator: string;
  header: number;
  footer: number;
  comment: string;
  decimal: DecimalMark;
  encoding: string;
  match: Pattern;
  start: Pattern;
}

const text: Check<string> = (value, what) =>
  typeof value === 'string' && value !== '' ? value : mustBe(what, 'a string that is not empty', value);

const pattern: Check<Pattern> = (value, what) =>
  (value instanceof Regex ? value : regexFrom(text(value, what), { perl: true })).pattern;

const CHECKS: Checks<RowOptions> = {
  from: (value, what) => {
    const format = formatNamed(text(value, what), 'reader');
    return format && format.reader!.gives !== 'lines'
      ? format
      : mustBe(what, `one of ${formatNames('reader').replace('lines, ', '')}`, value);
  },
  separator: text,
  header: between(0, Number.MAX_SAFE_INTEGER),
  footer: between(0, Number.MAX_SAFE_INTEGER),
  comment: text,
  decimal: (value, what) => (value === '.' || value === ',' ? value : mustBe(what, '"." or ","', value)),
  encoding: text,
  match: (value, what) => withNames(pattern(value, what)),
  start: pattern,
  tsv: isTrue,
  json: isTrue,
  jsonl: isTrue,
  skip_bad: isTrue,
};

function inputPlanOf(vm: Interpreter, given: Value, handler: Value): InputPlan {
  const options = readOptions(given, 2, CHECKS);
  const ofText = options.match ? 'match' : 'start';
  const [name = 'csv', other] = (['from', ...FORMATS, ofText] as const).filter((each) => options[each]);
  if (other) throw new Fault(`the options "${name}" and "${other}" cannot be used together`);
  if (options.encoding) checkEncoding(options.encoding);
  const demand = new CodeDemand(vm, []);
  demand.addFunction(handler);
  const outer = vm.state(RecordContexts).loop.reader?.choices;
  return {
    encoding: vm.inputEncoding,
    decimal: outer?.decimal,
    nullTexts: vm.nullTexts,
    textColumns: outer?.textColumns,
    ...options,
    format: options.from ?? (options.match ? MATCHES : options.start ? LINES : formatNamed(name, 'reader')!),
    skipsBad: options.skip_bad,
    demand,
  };
}

export class RowFiles extends Opaque implements RecordContext {
  readonly hasRows = true;
  readonly reader: RecordReader;
  readonly fieldsOf: RecordContext['fieldsOf'];
  private readonly files: InputFiles;
  /** What `$0` has been set to, and in which record. */
  private replacement: Value = null;
  private replacedAt = -1;

  /** `handler` is the form that gives the function for each row. */
  constructor(
    private readonly vm: Interpreter,
    options: Value,
    handler: Value,
  ) {
    super();
    const reader = (this.reader = new RecordReader(vm, inputPlanOf(vm, options, handler)));
    this.files = new InputFiles(vm, { opened: () => reader.open(vm.streams.stdin), finished: () => reader.close() });
    const splitter = reader.choices.format === LINES ? splitterFor(undefined, reader.choices) : undefined;
    this.fieldsOf = splitter && ((record) => splitter.of(record));
    vm.state(RecordContexts).push(this);
  }

  get row(): Value | undefined {
    return this.reader.count === 0 ? undefined : valueOfAny(this.heldRow(), found.start, 0);
  }

  set row(value: Value) {
    [this.replacement, this.replacedAt] = [value, this.reader.count];
  }

  heldRow(): Held {
    return this.replacedAt === this.reader.count ? this.replacement : this.recordAsRead();
  }

  /** With "start" alone, it is text, which is never a span. */
  recordAsRead(): Held {
    const { source } = this.reader;
    return source.hasRows ? source.heldRow() : source.heldLine();
  }

  get kind(): string {
    return 'INPUTS';
  }

  next(holdsSpans: boolean): boolean {
    while (!this.reader.next(holdsSpans)) if (!this.files.advance()) return false;
    return true;
  }

  close(): void {
    this.vm.state(RecordContexts).pop();
    this.files.close();
    this.reader.finish();
    if (!this.vm.globals.loop)
      for (const absent of this.vm.state(FieldPaths).takeAbsent()) this.vm.diagnostics.report(absent);
  }
}
