// docs/warnings.md, from the rules.
import { NOTICE } from './entries.mjs';

const cell = (text) => text.replaceAll('|', '\\|');
const code = (text) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);

function table(rules) {
  const rows = rules.map(({ name, doc, examples }) => [code(name), doc, ...examples.map(code)].map(cell).join(' | '));
  return ['| Name | What it finds | Example | Write |', '|---|---|---|---|', ...rows.map((row) => `| ${row} |`)].join(
    '\n',
  );
}

export function warningsPage({ lints, runTimeRules }) {
  const section = (severity, only) => table(lints.filter((rule) => rule.severity === severity && rule.only === only));
  return `<!-- ${NOTICE} -->

# Mistakes and warnings

Munger checks a one-liner before it runs, and \`--check\` does the same for a script. Each message has a place, and says
what to write instead. \`--check\` also reports every syntax error, unbound name and wrong count of arguments. The arguments of
the program's own macros are not checked, since that would mean running the macros.

## Mistakes

Code that has no correct reading is an error. Nothing runs, and the status is 2. No option silences these.

\`\`\`console
$ echo 'ada 3' | munger -ne '(println "$1 is here")'
-e:1:10: a string in double quotes inserts nothing; write \`{$1} is here\`, or \`$1 is here\` to keep it as it is
    1 | (println "$1 is here")
      |          ^
\`\`\`

${section('error')}

## Warnings

Code that is probably wrong, but may be meant, runs with a warning on stderr. The status is not changed. A warning ends
with its name. \`--no-warnings=NAME\` silences that one, and \`--no-warnings\` all of them.

\`\`\`console
$ echo 'ada 3' | munger -ne '(println $1 $2)'
-e:1:1: warning: println puts nothing between values; write (println $1 " " $2), or \`{$1}{$2}\` if that is meant [run-together]
ada3
$ echo 'ada 3' | munger --no-warnings=run-together -ne '(println $1 $2)'
ada3
\`\`\`

${section('warning')}

## Only with \`--check\`

${section('warning', 'check')}

## The manual's traps

These exist only under [the manual's rules](modern.md), so \`(use modern)\` mends them all.

${section('warning', 'manual')}

## While a program runs

| Name | What has happened |
|---|---|
${Object.entries(runTimeRules)
  .map(([name, doc]) => `| ${code(name)} | ${doc} |`)
  .join('\n')}

## With \`-i\`

\`-i\` refuses code that has any warning, also in a script. \`--no-warnings\` does not change that. It also refuses these,
for which it looks into the macros that \`-b\` has defined or loaded too:

${section('warning', 'edit')}

The status is then 2. \`absent-key\` shows only when a file has been read, and that file is not replaced. A key that the code
sets gets no such warning, and \`(lookup row "key")\` asks for one that may be absent.

Some code cannot be checked beforehand, such as a function from a file that it loads. If that has printed nothing under \`-n\`
by the end of a file, the file is left as it was, and the status is 1.
`;
}
