// Reads a pattern, in either syntax, into a tree.

import { Fault } from '../os/fault';
import { checkSize, MAX_PATTERN_LENGTH } from './limits';
import { PerlParser } from './perl-parser';
import { PosixParser } from './posix-parser';
import { type Tree } from './tree';

export interface PatternOptions {
  ignoreCase?: boolean;
  /** No character is an operator. */
  literal?: boolean;
  /** `.`, brackets, repeats and case work on UTF-8 characters. Offsets stay bytes. */
  utf8?: boolean;
  /** The syntax is Perl's, and the match is the first in order of preference, not the longest. It implies `utf8`. */
  perl?: boolean;
  /** The syntax is Perl's, with `\<` and `\>`, and `[\b]` for a blank. The longest match wins, unless a repeat is lazy. */
  modern?: boolean;
}

export interface ParsedPattern {
  readonly tree: Tree;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

export function parsePattern(source: string, options: PatternOptions): ParsedPattern {
  if (source.length > MAX_PATTERN_LENGTH) throw new Fault(`pattern is longer than ${MAX_PATTERN_LENGTH} bytes`);
  const { ignoreCase = false, utf8 = false, perl, modern = false } = options;
  const parser =
    perl || modern ? new PerlParser(source, ignoreCase, modern) : new PosixParser(source, utf8, ignoreCase);
  const tree = options.literal ? parser.text() : parser.choice(0);
  checkSize(tree);
  return { tree, groupCount: parser.groupCount, groupNames: parser.groupNames };
}
