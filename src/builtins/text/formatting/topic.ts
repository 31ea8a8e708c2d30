/** Text made from templates, and text made safe for pages and commands. */
import { format } from '../../../formats/printf/format';
import { MAX_WIDTH } from '../../../formats/printf/template';
import { builtin, primitive, type Topic } from '../../../runtime/declare';
import type { Interpreter } from '../../../runtime/interpreter';
import { Effect } from '../../../runtime/traits';
import { display } from '../../../syntax/printer';
import { replaceEach } from '../../../text/replace';
import { fillCommand, shellQuote } from '../../../text/shell-command';
import { isList, toArray } from '../../../values/lists';
import { Stack } from '../../../values/stack';
import { Table } from '../../../values/table';
import type { Value } from '../../../values/values';
import { FORMATTING, modernValues, numbersIn, PRINTING_FORMATTED } from './spans';

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

const json = (): typeof import('../../../formats/json/encode') => require('../../../formats/json/encode');

function wordsOf(value: Value): string[] {
  if (isList(value) || value instanceof Stack)
    return (isList(value) ? toArray(value) : value.toArray()).flatMap(wordsOf);
  return [value instanceof Table ? json().encodeJson(value) : display(value)];
}

function printFormatted(vm: Interpreter, template: string, values: readonly Value[]): number {
  vm.streams.stdout.write(format(template, values));
  return 1;
}

export const formattingTopic: Topic = {
  title: 'Formatting',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'format template:string values:any... -> string',
      'Returns template with each directive replaced by the next of the values, as in C. Too many values, too few, or one of the wrong type is an error.\n' +
        '- %s takes any value, and shows it as print does.\n' +
        '- %d and %i take a fixnum. So do %u, %x, %X and %o, which read its 64 bits as unsigned.\n' +
        '- %f, %e, %E, %g and %G take any number, and round its binary value as C does, so %.2f of 2.675 is 2.67. Use round first for money.\n' +
        '- %c takes the code of a byte, or a string for its first byte.\n' +
        '- %% is a percent sign.\n' +
        `After the % may come the flags - + 0 # and space, a width, and a dot with a precision. A width counts columns on the screen, and the precision of %s counts characters. Both are at most ${MAX_WIDTH}, and are taken from the values if written as *.`,
      (_, template, values) => format(template, values),
      {
        joins: true,
        prints: 'result',
        numbersIn,
        spans: [FORMATTING],
        modern: {
          body: (vm, template, values) => format(template, modernValues(vm, template, values)),
        },
      },
    ),
    builtin(
      'printf template:string values:any... -> int',
      'Writes to stdout what format makes of template and values, and adds no newline. In the template, \\n is one under modern rules, and between backquotes. Returns 1.',
      printFormatted,
      {
        effects: Effect.Writes,
        prints: 'stdout',
        numbersIn,
        spans: [PRINTING_FORMATTED],
        modern: {
          body: (vm, template, values) => printFormatted(vm, template, modernValues(vm, template, values)),
        },
      },
    ),
    builtin(
      'html_escape text:string -> string',
      'Returns text with &, <, > and both quotation marks written as entities, for the content of an HTML or XML element or a quoted attribute.',
      (_, text) => replaceEach(text, /[&<>"']/g, (mark) => ENTITIES[mark]),
    ),
    builtin(
      'shell_quote text:path -> string',
      'Returns text in single quotes, so that a POSIX shell reads it as one word and expands nothing in it. No command can hold a NUL, so one in text is an error. A backquoted string that is written as a command does this for what it inserts.',
      (_, text) => shellQuote(text),
      { quotes: true },
    ),
    primitive(
      'command_template pieces:list values:any... -> string',
      'A backquoted string as a command.',
      (_, pieces, values) => fillCommand(toArray(pieces) as string[], values.map(wordsOf)),
    ),
  ],
};
