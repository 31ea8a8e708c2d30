/** Strings that insert nothing, or that insert too much. */
import { LOOP_VARIABLES } from '../../../compiler/resolve/fields';
import type { Node } from '../../../compiler/tree/node';
import { isModern } from '../../../syntax/place';
import { intern } from '../../../values/values';
import { argumentsOfType, backquoted, declarationOf, isCallOf, spellingOf, textIn } from '../calls';
import { finding, OR_MODERN, type Rule } from '../rule';

const DOLLAR = /\{\$\w+\}|\$\{?([1-9](?![.,]?\d)|[a-z_]\w*)\}?/g;

/** The arguments that are used as they stand, and not as a pattern or a command. */
function plainArguments(node: Node): Node[] {
  const { joins, prints } = declarationOf(node) ?? {};
  if (node.kind !== 'builtin' || joins || isCallOf(node, 'regex', 'regcomp', 'named_groups', 'replace_named_groups'))
    return [];
  return prints || isCallOf(node, 'eq', 'equal', 'member')
    ? node.parts
    : argumentsOfType(node, 'string', 'atom', 'delimiters');
}

export const STRING_RULES: readonly Rule[] = [
  {
    name: 'no-insertion',
    severity: 'error',
    doc: 'A field or a variable in a plain string. Another word in lower case after a `$` is a warning.',
    examples: [`-ne '(println "$1 is here")'`, "-ne '(println `{$1} is here`)'"],
    node(node, { values, printed, isPerRecord }) {
      if (!values.loop) return undefined;
      const groups = [printed ? [node] : [], declarationOf(node)?.prints ? node.parts : []];
      return groups.map((shown) => {
        const pieces = shown.flatMap((each) => values.piecesOf(each));
        // Beside a value, `$5` is more likely to be a price.
        const wantsField = isPerRecord && pieces.every(({ kind }) => kind === 'constant');
        return pieces.map((piece) => {
          const text = textIn(piece) ?? '';
          // A word that is no variable may be meant for a shell.
          let mayBeMeant = true;
          const meant = text.replace(DOLLAR, (whole, name?: string) => {
            const isVariable =
              !!name && (LOOP_VARIABLES.includes(name) || values.analysis.definitions.has(intern(name)));
            if (name && !isVariable && !wantsField) return whole;
            mayBeMeant &&= !!name && !isVariable && !/^\d/.test(name);
            return name === undefined ? `\0${whole.slice(1)}` : `\0${isVariable ? '' : '$'}${name}}`;
          });
          const quoted = meant !== text && values.quotedAs(piece);
          if (!quoted) return undefined;
          const template = meant.split('\0').map((part) => backquoted(part).slice(1, -1));
          const fix = `write \`${template.join('{')}\`, or ${backquoted(text)} to keep it as it is`;
          return finding('a string in double quotes inserts nothing', fix, { place: quoted.place, mayBeMeant });
        });
      });
    },
  },
  {
    name: 'missing-escape',
    severity: 'warning',
    doc: "An escape that a plain string does not have. Under the manual's rules, those are also `\\t`, `\\n` and `\\r`.",
    examples: [`-pe '"\\e[1m"'`, "-pe '`\\e[1m`'"],
    node: (node, { values, printed }) =>
      (!!printed || node.kind === 'builtin') &&
      [...(printed ? [node] : []), ...plainArguments(node)]
        .flatMap((each) => values.piecesOf(each))
        .map((piece) => {
          const text = textIn(piece) ?? '';
          const [escape] =
            /\\(?:e|033|x1[bB])(?=\[)/.exec(text) ?? (isModern(piece.at) ? [] : /\\[tnr]/.exec(text)) ?? [];
          const quoted = escape ? values.quotedAs(piece) : undefined;
          if (!quoted?.isLoose) return undefined;
          const fix = `write ${backquoted(text.replaceAll('\\033', '\\e'))}${/[tnr]/.test(escape!) ? OR_MODERN : ''}`;
          return finding(`a string in double quotes has no ${escape} escape`, fix, { place: quoted.place });
        }),
  },
  {
    name: 'unquoted-insertion',
    severity: 'warning',
    doc: 'A value that is put into a command or SQL before the call, which would [quote it](failures.md#values-in-a-command)',
    examples: ["-ne '(setq c `ls {$1}`) (system c)'", "-ne '(system `ls {$1}`)'"],
    call(node, { values }) {
      const isHarmless = (part: Node): boolean =>
        values.isNumber(part) ||
        values.origins(part).every((origin) => origin.kind === 'constant' || declarationOf(origin)?.quotes);
      return (['command', 'sql'] as const).map((type) =>
        argumentsOfType(node, type)
          .flatMap((argument) => values.origins(argument))
          .map((origin) => {
            const { joins } = declarationOf(origin) ?? {};
            // `concat` and its like are also used for the program's own text, so there only a record's counts.
            const isRisky = (part: Node): boolean =>
              joins === 'template' ? !isHarmless(part) : values.isFromRecord(part);
            const inserted = joins && origin.parts.find(isRisky);
            if (!inserted) return undefined;
            const name = spellingOf(inserted);
            const [what, fix] =
              type === 'sql'
                ? ['SQL', 'write ? in its place, and give the value to sqlite_query']
                : [type, `write the backquoted string in the call itself, which quotes it, or (shell_quote ${name})`];
            return finding(`${name} becomes part of the ${what}, whatever it holds`, fix, { place: origin.at.place });
          }),
      );
    },
  },
];
