// A TextMate grammar, which VS Code and others read. The tokens follow src/syntax/reader.ts.
import { namesOfKind, NOTICE } from './entries.mjs';

const SCOPE_OF_KIND = { 'special form': 'keyword.control', macro: 'keyword.other', function: 'support.function' };
const IN_TOKEN = String.raw`[^\s()"';#,{}]`;
const KEY = String.raw`(?:-?\d+|[^\x00-@[-^\x60{-\x7f][^\x00-/:-@[-^\x60{-\x7f]*|\{[^}]*\})`;
const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;

const escape = (name) => name.replace(/[+*?|^$]/g, '\\$&');
const rule = (scope, match) => ({ name: `${scope}.munger`, match });
/** The at sign of a splice does not belong to the token after it. */
const tokenRule = (scope, pattern) => rule(scope, `(?:(?<!${IN_TOKEN})|(?<=,@))(?:${pattern})(?!${IN_TOKEN})`);

export function textMateGrammar({ entries }) {
  const grammar = {
    comment: NOTICE,
    name: 'Munger',
    scopeName: 'source.munger',
    fileTypes: ['munger'],
    firstLineMatch: String.raw`^#!.*[/ ]munger(?:\s|$)`,
    patterns: [
      rule('comment.line', '[;#].*'),
      {
        name: 'string.quoted.double.munger',
        begin: '"',
        end: '"',
        patterns: [rule('constant.character.escape', String.raw`\\["\\]`)],
      },
      {
        name: 'string.regexp.munger',
        begin: `(?<!${IN_TOKEN})r\``,
        end: '`',
        patterns: [rule('constant.character.escape', String.raw`\\.`)],
      },
      {
        name: 'string.interpolated.munger',
        begin: '`',
        end: '`',
        patterns: [
          rule('constant.character.escape', String.raw`\\(?:x[\da-fA-F]{2}|u\{[\da-fA-F]+\}|.)`),
          {
            name: 'meta.embedded.munger',
            begin: String.raw`\{`,
            end: String.raw`\}`,
            patterns: [{ include: '$self' }],
          },
        ],
      },
      tokenRule('variable.other', String.raw`\$${KEY}(?:\.${KEY})*`),
      rule('keyword.operator.quote', "'|,@?"),
      tokenRule('constant.numeric', NUMBER),
      ...Object.entries(SCOPE_OF_KIND).map(([kind, scope]) =>
        tokenRule(scope, namesOfKind(entries, kind).map(escape).join('|')),
      ),
    ],
  };
  return `${JSON.stringify(grammar, null, 2)}\n`;
}
