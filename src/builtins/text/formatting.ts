/** Text made from templates, and text made safe for pages and commands. */
import { builtin, type Topic } from '../../runtime/declare';
import { Effect } from '../../runtime/traits';
import { format } from '../../formats/printf/format';
import { MAX_WIDTH } from '../../formats/printf/template';
import { replaceEach } from '../../text/replace';
import { FORMATTING, numbersIn, PRINTING_FORMATTED } from '../../services/fast-forms/printf';

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export const formattingTopic: Topic = {
  title: 'Formatting',
  traits: { effects: Effect.Pure, added: '1.0' },
  builtins: [
    builtin(
      'format template:string values:any... -> string',
      'Returns template with each directive replaced by the next of the values, as in C. Too many values, too few, or one of the wrong type is an error.\n' +
        '- %s takes any value, and shows it as print does.\n' +
        '- %d and %i take a fixnum. So do %u, %x, %X and %o, which read its 64 bits as unsigned.\n' +
        '- %f, %e, %E, %g and %G take any number, and round its exact value, with ties to even.\n' +
        '- %c takes the code of a byte, or a string for its first byte.\n' +
        '- %% is a percent sign.\n' +
        `After the % may come the flags - + 0 # and space, a width, and a dot with a precision. Width and precision count bytes, are at most ${MAX_WIDTH}, and are taken from the values if written as *.`,
      (_, template, values) => format(template, values),
      { joins: true, prints: 'result', numbersIn, spans: [FORMATTING] },
    ),
    builtin(
      'printf template:string values:any... -> int',
      'Writes to stdout what format makes of template and values, and adds no newline. For a newline, write the template between backquotes, where \\n is one. Returns 1.',
      (vm, template, values) => {
        vm.streams.stdout.write(format(template, values));
        return 1;
      },
      { effects: Effect.Writes, prints: 'stdout', numbersIn, spans: [PRINTING_FORMATTED] },
    ),
    builtin(
      'html_escape text:string -> string',
      'Returns text with &, <, > and both quotation marks written as entities, for the content of an HTML or XML element or a quoted attribute.',
      (_, text) => replaceEach(text, /[&<>"']/g, (mark) => ENTITIES[mark]),
    ),
    builtin(
      'shell_quote text:path -> string',
      'Returns text in single quotes, so that a POSIX shell reads it as one word and expands nothing in it. No command can hold a NUL, so one in text is an error.',
      (_, text) => `'${replaceEach(text, /'/g, () => "'\\''")}'`,
      { quotes: true },
    ),
  ],
};
