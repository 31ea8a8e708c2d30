/** The form that a one-liner runs: the user's code in a `while` over records, which is compiled as any line loop is. */
import { writeHeldFields } from '../../formats/lines/held-fields';
import type { LineSource } from '../../formats/lines/source';
import { type Builtin, primitive, type Traits } from '../../runtime/declare';
import type { Interpreter } from '../../runtime/interpreter';
import { spanForm } from '../../runtime/span-form';
import { writeValue } from '../../runtime/span-output';
import { Effect, type SpanForm } from '../../runtime/traits';
import { bounds } from '../../text/spans/arena';
import { intern, type Value } from '../../values/values';
import { RecordContexts } from '../contexts';
import { RecordOutput } from '../record-output';
import type { RecordReader } from '../record-reader';
import { Forms } from '../steps/step';
import { Action } from './action';
import type { LoopPlan } from './plan';

export interface Records {
  readonly reader: RecordReader;
  /** Goes on to the next record, in this file or a later one. */
  next(holdsSpans: boolean): boolean;
}

/** What differs between a loop over plain lines and one over any other records. */
interface Handling {
  readonly lines: Omit<NonNullable<Traits['lines']>, 'refill'>;
  /** The variables that are set for each record. */
  readonly variables: Readonly<Record<string, Builtin>>;
  readonly write: Builtin;
  /** Writes the record as it came, and gives 0 if it cannot. */
  readonly copy?: Builtin;
}

function lineOf(reader: RecordReader, traits?: Traits): Builtin {
  const spans = [spanForm('-> span', () => reader.source.heldLine())];
  return primitive('line -> string', '', () => reader.source.heldLine() as string, { spans, ...traits });
}

const writingHeld = (output: RecordOutput): SpanForm =>
  spanForm('record', (_, records, node) => (output.writer(true).writeHeld?.(records, node) ? 1 : undefined));

function handlingLines(vm: Interpreter, { reader }: Records): Handling {
  const output = vm.state(RecordOutput);
  const record = vm.state(RecordContexts).loop;
  const source = (): LineSource => reader.source as LineSource;
  const skipped = (count: number): unknown => (reader.count += count);
  const write = (vm: Interpreter, value: Value): Value => {
    if (output.format) output.writer(true).write(value);
    else if (output.highlight) source().replaceBy(output.highlight(record.textOf(value)), vm.streams.stdout, true);
    else source().replaceBy(record.textOf(value), vm.streams.stdout, typeof value === 'string');
    return 1;
  };
  const writingStretch = spanForm('span', ({ streams: { stdout } }, start, end) =>
    source().replaceBySpan(start, end, stdout) ? 1 : undefined,
  );
  const textOf = (value: Value): string => record.textOf(value);
  const spans = [
    spanForm('span', ({ streams: { stdout } }, start, end) => {
      stdout.writeSpan(start, end);
      (reader.source as LineSource).endAmongSpans(stdout);
      return 1;
    }),
    spanForm('pieces', ({ streams: { stdout } }, first, end) => {
      const separator = record.splitter.separator ?? ' ';
      for (let at = first; at < end; at += 2) {
        if (at > first) stdout.writeAmongSpans(separator);
        stdout.writeSpan(bounds[at], bounds[at + 1]);
      }
      (reader.source as LineSource).endAmongSpans(stdout);
      return 1;
    }),
    spanForm('record', ({ streams: { stdout } }, records, node) => {
      if (records.isTable(node) || !writeHeldFields(stdout, records, node, record.splitter.separator ?? ' ', textOf))
        return undefined;
      source().endAmongSpans(stdout);
      return 1;
    }),
    spanForm('value', ({ streams: { stdout } }, value) => {
      writeValue(stdout, typeof value === 'object' ? record.textOf(value) : value!);
      (reader.source as LineSource).endAmongSpans(stdout);
      return 1;
    }),
  ];
  return {
    lines: { input: () => source().lines, skipped },
    variables: { line: lineOf(reader, { givesLine: true }) },
    write: primitive('write_record value:any', '', write, {
      effects: Effect.Writes,
      spans: output.format
        ? [writingHeld(output)]
        : output.highlight
          ? undefined
          : reader.choices.records
            ? [writingStretch]
            : spans,
    }),
  };
}

function handlingRows(vm: Interpreter, { reader }: Records, plan: LoopPlan): Handling {
  const output = vm.state(RecordOutput);
  const row = primitive('row', '', () => reader.source.heldRow() as Value, {
    spans: [spanForm('-> record', () => reader.source.heldRow())],
  });
  const write = (_: Interpreter, value: Value): Value => {
    output.writer(true).write(value);
    return 1;
  };
  const copy = (): boolean => output.writer(true).copy?.() ?? false;
  return {
    lines: {},
    variables: plan.recordVariables.includes('line') ? { line: lineOf(reader), row } : { row },
    write: primitive('write_record value:any', '', write, { effects: Effect.Writes, spans: [writingHeld(output)] }),
    copy: primitive('copy_record -> bool', '', copy, { effects: Effect.Writes }),
  };
}

export function loopForm(vm: Interpreter, records: Records, plan: LoopPlan): Value {
  const { reader, next } = records;
  const handling = plan.kind === 'lines' ? handlingLines(vm, records) : handlingRows(vm, records, plan);
  const forms = new Forms(vm);

  const nextRecord = primitive('next_record -> bool', '', () => next(false), {
    effects: Effect.Waits | Effect.SeesVariables,
    suitsWorkers: true,
    spans: [spanForm('', () => reader.nextInBlock() || undefined)],
    lines: { ...handling.lines, refill: () => next(true) },
  });
  const variables = {
    ...handling.variables,
    nr: primitive('nr -> int', '', () => reader.count, { dispensable: true }),
    fnr: primitive('fnr -> int', '', () => reader.count - reader.countBefore, { dispensable: true }),
  };
  const action = new Action(vm, plan, {
    write: (value) => forms.call(handling.write, value),
    copy: handling.copy && forms.call(handling.copy),
  });
  const tested = plan.tests.reduceRight((rest, test) => forms.of('when', action.scoped(test), rest), action.form());
  const settings = Object.entries(variables).map(([name, builtin]) =>
    forms.of('setq', intern(name), forms.call(builtin)),
  );
  return forms.of('while', forms.call(nextRecord), ...action.preludes, ...settings, tested);
}
