/** Explains tokens that are not Munger. */
import { visible } from './printer';

export function adviceForToken(token: string): string {
  const shown = visible(token.slice(0, 40));
  if (/^[A-Za-z_]\w*(-\w+)+$/.test(token))
    return `${shown}: a name cannot have a hyphen; write ${shown.replaceAll('-', '_')}`;
  if (token.startsWith('`')) return 'Munger has no backquote; write (qquote ...)';
  if (token === '.') return 'Munger has no dotted pairs';
  if (/^[-+]?\d/.test(token)) return `${shown} is not a number, and a name cannot start with a digit`;
  return `${shown} is not a name: a name is letters, digits and underscores, or operator characters alone`;
}
