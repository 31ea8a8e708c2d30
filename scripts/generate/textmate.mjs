// A TextMate grammar, which VS Code and others read. The tokens follow src/syntax/reader.ts.
import { namesOfKind, NOTICE } from './entries.mjs';

const SCOPE_OF_KIND = { 'special form': 'keyword.control', macro: 'keyword.other', function: 'support.function' };
const IN_TOKEN = String.raw`[^\s()"';#,]`;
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
      rule('keyword.operator.quote', "'|,@?"),
      tokenRule('constant.numeric', NUMBER),
      ...Object.entries(SCOPE_OF_KIND).map(([kind, scope]) =>
        tokenRule(scope, namesOfKind(entries, kind).map(escape).join('|')),
      ),
    ],
  };
  return `${JSON.stringify(grammar, null, 2)}\n`;
}
