/** Puts words into a command for /bin/sh, so that each stays one word and none of it is run. */
import { Fault } from '../os/fault';
import { replaceEach } from './replace';

/** Such a word means the same in any place. */
const PLAIN = /^[\w.,:/@%+=-]*$/;
/** In order: an escape, what opens or closes something, and the start of a comment or of a `case`. */
const TOKEN = /\\[^]?|\$\(\(|\$\(|\$\{\w+\}|\$[{']|<<|\)#|['"`()]|(?<![^\s;&|(])(?:#|case\b)|\n/g;

export function shellQuote(word: string): string {
  return `'${replaceEach(word, /'/g, () => "'\\''")}'`;
}

/** Follows the shell's quotes as far as that can be done for certain. */
class Quoting {
  /** What the text has entered, in which quoting a word is not enough. It is never left. */
  obstacle: string | undefined = undefined;
  /** The quotes and parentheses that are open, innermost last. */
  private readonly open: string[] = [];

  get quote(): string {
    const innermost = this.open.at(-1);
    return innermost === "'" || innermost === '"' ? innermost : '';
  }

  get isInComment(): boolean {
    return this.open.at(-1) === '#';
  }

  pass(text: string): void {
    const tokens = new RegExp(TOKEN);
    for (let match; (match = tokens.exec(text));) {
      const [token] = match;
      const closer = this.isInComment ? '\n' : this.quote === "'" ? "'" : undefined;
      if (closer === undefined) this.take(token, text.slice(tokens.lastIndex));
      else if (token === closer) this.open.pop();
      else tokens.lastIndex = match.index + 1;
    }
  }

  private take(token: string, rest: string): void {
    const { open } = this;
    const isQuoted = this.quote === '"';
    if (token === '\\') this.obstacle ??= 'after a backslash';
    else if (token === '`') this.obstacle ??= 'after a backquote';
    else if (token === '$((' && !/^[^()]*\)\)/.test(rest)) this.obstacle ??= 'in or after $((';
    else if (token === '$((') open.push('(', '(');
    else if (token === '${') this.obstacle ??= 'in or after ${';
    else if (token === '$(') open.push('(');
    else if (token === '"' && isQuoted) open.pop();
    else if (!isQuoted) this.takeUnquoted(token);
  }

  private takeUnquoted(token: string): void {
    const { open } = this;
    if (token === '<<') this.obstacle ??= 'in or after a here-document';
    else if (token === "$'" || token === ')#') this.obstacle ??= `in or after ${token}`;
    else if (token === 'case' && open.includes('(')) this.obstacle ??= 'after a case inside parentheses';
    else if (token === ')') open.pop();
    else if (`'"(#`.includes(token)) open.push(token);
  }
}

/** The words go between the pieces, of which there is one more. */
export function fillCommand(pieces: readonly string[], insertions: readonly (readonly string[])[]): string {
  const quoting = new Quoting();
  let command = '';
  insertions.forEach((words, index) => {
    // The value before is part of a word, so a # after it starts no comment.
    quoting.pass(index > 0 ? `x${pieces[index]}` : pieces[index]);
    const { quote, obstacle = quoting.isInComment ? 'in a comment' : undefined } = quoting;
    // A dollar sign before a value is text, as in a price.
    command += quote === "'" ? pieces[index] : pieces[index].replace(/(?<![\\$])\$$/, '\\$');
    if (!obstacle) command += quote + words.map(quotedWord).join(' ') + quote;
    else if (words.every((word) => word !== '' && PLAIN.test(word))) command += words.join(' ');
    else throw new Fault(`a value cannot be quoted ${obstacle}; pass it with setenv, or give the words to run`);
  });
  return command + pieces[insertions.length];
}

/** No letter follows a backslash in it, since the commands of buffers take `\b` and `\t` for blanks. */
function quotedWord(word: string): string {
  return replaceEach(shellQuote(word), /\\(?=[bt])/g, () => "\\''");
}
