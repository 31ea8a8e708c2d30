// Writes a tree in the syntax of V8's regular expressions.

import { type CharacterSet } from './character-set';
import { type Assertion, type Tree } from './tree';

const ASSERTIONS: Record<Assertion, string> = {
  start: '^',
  end: '$',
  wordStart: '\\b(?=\\w)',
  wordEnd: '\\b(?!\\w)',
  lastLineEnd: '(?=\\n?$)',
  lineStart: '(?:^|(?<=\\n)(?!$))',
  lineEnd: '(?=\\n|$)',
  boundary: '\\b',
  notBoundary: '\\B',
};

function byteClass(set: CharacterSet): string {
  const escape = (code: number): string => `\\u${code.toString(16).padStart(4, '0')}`;
  const ranges = set.filter(([first]) => first <= 0xff);
  // Even one byte is a class, since V8 skips along faster for classes than for a plain string.
  return `[${ranges.map(([first, last]) => `${escape(first)}-${escape(Math.min(last, 0xffff))}`).join('')}]`;
}

export function hostSource(tree: Tree, openGroup: '(' | '(?:'): string {
  const write = (node: Tree): string => {
    switch (node.kind) {
      case 'set':
        return byteClass(node.set);
      case 'assertion':
        return ASSERTIONS[node.assertion];
      case 'sequence':
        return node.parts.map(write).join('');
      case 'choice':
        return `(?:${node.parts.map(write).join('|')})`;
      case 'group':
        return `${openGroup}${write(node.body)})`;
      case 'repeat': {
        const body = `(?:${write(node.body)})`;
        const manner = node.lazy ? '?' : '';
        // V8 runs a starred set without using its backtracking stack, which it does not promise for a counted one.
        if (node.body.kind === 'set' && node.max === Infinity) return `${body}{${node.min}}${body}*${manner}`;
        return `${body}{${node.min},${node.max === Infinity ? '' : node.max}}${manner}`;
      }
    }
  };
  return write(tree);
}
