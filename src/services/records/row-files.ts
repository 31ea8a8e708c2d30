/** The files that `foreach_row` is reading. */
import type { DecimalMark } from '../../formats/csv/numerals';
import { Fault } from '../../os/fault';
import { FieldPaths } from '../../runtime/field-paths';
import type { Interpreter } from '../../runtime/interpreter';
import { checkEncoding } from '../../text/encodings';
import { isTrue, Opaque, type Value } from '../../values/values';
import { InputFiles } from '../input/input-files';
import { between, type Check, type Checks, mustBe, readOptions } from '../options';
import { Reading, type ReadingPlan } from './reading';

const FORMATS = ['tsv', 'json', 'jsonl'] as const;

interface RowOptions extends Record<(typeof FORMATS)[number] | 'skip_bad', boolean> {
  separator: string;
  header: number;
  comment: string;
  decimal: DecimalMark;
  encoding: string;
}

const text: Check<string> = (value, what) =>
  typeof value === 'string' && value !== '' ? value : mustBe(what, 'a string that is not empty', value);

const CHECKS: Checks<RowOptions> = {
  separator: text,
  header: between(0, Number.MAX_SAFE_INTEGER),
  comment: text,
  decimal: (value, what) => (value === '.' || value === ',' ? value : mustBe(what, '"." or ","', value)),
  encoding: text,
  tsv: isTrue,
  json: isTrue,
  jsonl: isTrue,
  skip_bad: isTrue,
};

function planFor(vm: Interpreter, given: Value): ReadingPlan {
  const options = readOptions(given, 2, CHECKS);
  const [format = 'csv', other] = FORMATS.filter((name) => options[name]);
  if (other) throw new Fault(`the options "${format}" and "${other}" cannot be used together`);
  if (options.encoding) checkEncoding(options.encoding);
  return { encoding: vm.inputEncoding, ...options, format, skipsBad: options.skip_bad };
}

export class RowFiles extends Opaque {
  readonly reading: Reading;
  private readonly files: InputFiles;

  constructor(
    private readonly vm: Interpreter,
    options: Value,
  ) {
    super();
    const reading = (this.reading = new Reading(vm, planFor(vm, options)));
    this.files = new InputFiles(vm, { opened: () => reading.open(vm.streams.stdin), finished: () => reading.close() });
  }

  get kind(): string {
    return 'INPUTS';
  }

  next(holdsSpans: boolean): boolean {
    while (!this.reading.next(holdsSpans)) if (!this.files.advance()) return false;
    return true;
  }

  close(): void {
    this.files.close();
    this.reading.finish();
    if (!this.vm.loop) this.vm.state(FieldPaths).reportAbsent(this.vm);
  }
}
