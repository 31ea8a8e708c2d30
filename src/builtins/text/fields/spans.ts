/** The span forms that read the fields of a line. They look up the interpreter's state when they are compiled. */
import { RecordContexts } from '../../../records/contexts';
import type { FieldPath } from '../../../runtime/field-paths';
import type { Interpreter } from '../../../runtime/interpreter';
import { type Argument, Holds, type Namer, type Operand, rangeOf, type SpanForm } from '../../../runtime/traits';
import { span } from '../../../text/spans/arena';

const maySpan = ({ holds = 0 }: Argument): boolean => !!(holds & Holds.Span);

/** `number` is an expression if it is not known yet. */
function fieldOf(line: Operand, number: number | string, name: Namer, vm: Interpreter): ReturnType<SpanForm['write']> {
  const record = vm.state(RecordContexts).loop;
  const isSpan = `${line.js} === true`;
  if (number === 0)
    return {
      conditions: [isSpan, `!${name(record, 'record')}.hasRows`],
      js: `${name(span, 'span')}(${rangeOf(line)})`,
    };
  return {
    conditions: typeof number === 'number' ? [isSpan] : [isSpan, `typeof ${number} === "number"`, `${number} !== 0`],
    js: `${name(record.held, 'fields')}.field(${rangeOf(line)}, ${number})`,
  };
}

/** For `field`, which sees the row and the line. */
export const NUMBERED_FIELD: SpanForm = {
  gives: Holds.Span,
  fits: ([, line, { constant }]) => maySpan(line) && (constant === undefined || typeof constant === 'number'),
  write: ([, line, which], name, vm) => fieldOf(line, (which.constant as number | undefined) ?? which.js, name, vm),
};

const positionOf = ({ constant }: Argument): number | undefined => (constant as FieldPath | undefined)?.position;

/** For a form of `$name` that goes by the variables of a one-liner. Inside `foreach_row`, the field is that one's. */
export function unlessNested(form: SpanForm): SpanForm {
  return {
    ...form,
    write(operands, name, vm) {
      const { conditions = [], js } = form.write(operands, name, vm);
      return { conditions: [...conditions, `!${name(vm.state(RecordContexts), 'contexts')}.isNested`], js };
    },
  };
}

/** For `$3`. */
export const FIELD_BY_POSITION = unlessNested({
  gives: Holds.Span,
  fits: ([, line, path]) => maySpan(line) && positionOf(path) !== undefined,
  write([, line, path], name, vm) {
    const { conditions = [], js } = fieldOf(line, positionOf(path)!, name, vm);
    // `readField` notes whether any value of the code has such a field.
    const isKnown = (path.constant as FieldPath).isOfValue
      ? [`${name(path.constant as FieldPath, 'path')}.isSeen`]
      : [];
    return { conditions: [...conditions, ...isKnown], js };
  },
});

/** For `nf`. */
export const FIELD_COUNT: SpanForm = {
  gives: Holds.Value,
  fits: ([, line]) => maySpan(line),
  write: ([, line], name, vm) => ({
    conditions: [`${line.js} === true`],
    js: `${name(vm.state(RecordContexts).loop.held, 'fields')}.count(${rangeOf(line)})`,
  }),
};
