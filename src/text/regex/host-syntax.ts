// Writes a tree in the Perl-like syntax that V8 and RE2 share. They differ only in how sets and assertions are spelled.

import { type CharacterSet } from './character-set';
import { type Assertion, type Tree } from './tree';

export interface Dialect {
  /** Must be an atom, so that a count can follow it. */
  readonly set: (set: CharacterSet) => string;
  readonly assertions: Readonly<Record<Assertion, string>>;
  readonly openGroup: '(' | '(?:';
}

export function hostSource(tree: Tree, dialect: Dialect): string {
  const write = (node: Tree): string => {
    switch (node.kind) {
      case 'set':
        return dialect.set(node.set);
      case 'assertion':
        return dialect.assertions[node.assertion];
      case 'sequence':
        return node.parts.map(write).join('');
      case 'choice':
        return `(?:${node.parts.map(write).join('|')})`;
      case 'group':
        return `${dialect.openGroup}${write(node.body)})`;
      case 'repeat': {
        const body = `(?:${write(node.body)})`;
        // V8 runs a starred set without using its backtracking stack, which it does not promise for a counted one.
        if (node.body.kind === 'set' && node.max === Infinity) return `${body}{${node.min}}${body}*`;
        return `${body}{${node.min},${node.max === Infinity ? '' : node.max}}`;
      }
    }
  };
  return write(tree);
}
