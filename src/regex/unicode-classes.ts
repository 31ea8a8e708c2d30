// The classes of Perl's syntax that reach beyond ASCII. The large ones have no table here: V8 is asked about each
// character that a subject turns out to hold, so a pattern costs nothing more while its input is ASCII.

import { isStrayByte, LAST_CHARACTER } from '../text/characters';
import { type CharacterSet, type CharacterTest, namedClass, narrowed, type Range, unionOf } from './character-set';

enum Membership {
  Unknown,
  No,
  Yes,
}

function testFor(source: string): CharacterTest {
  let regExp: RegExp | undefined;
  let answers: Uint8Array | undefined;
  const ask = (character: number): boolean =>
    !isStrayByte(character) && (regExp ??= new RegExp(source, 'u')).test(String.fromCodePoint(character));
  return (character) => {
    answers ??= new Uint8Array(LAST_CHARACTER + 1);
    return (answers[character] ||= ask(character) ? Membership.Yes : Membership.No) === Membership.Yes;
  };
}

const each = (...characters: number[]): Range[] => characters.map((character) => [character, character]);

export const isWordCharacter = testFor('[\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}]');
export const WORD = narrowed(namedClass('word'), isWordCharacter);
export const HORIZONTAL_SPACE = unionOf([[0x2000, 0x200a], ...each(9, 32, 0xa0, 0x1680, 0x202f, 0x205f, 0x3000)]);
export const VERTICAL_SPACE = unionOf([[10, 13], ...each(0x85, 0x2028, 0x2029)]);
export const SPACE = unionOf([...HORIZONTAL_SPACE, ...VERTICAL_SPACE]);

const properties = new Map<string, CharacterSet>();

/** The characters of a general category, a script or a binary property. Undefined if there is none of that name. */
export function propertyClass(name: string, ignoreCase: boolean): CharacterSet | undefined {
  if (name === 'L&') name = 'LC';
  if (!/^[\w=]+$/.test(name)) return undefined;
  // As in Perl, ignoring case affects only the categories that are about case.
  if (ignoreCase && /^(Lu|Ll|Lt|(Upper|Lower|Title)(case(_Letter)?)?)$/.test(name)) name = 'Cased';
  const set = properties.get(name) ?? classOf(`\\p{${name}}`) ?? classOf(`\\p{Script_Extensions=${name}}`);
  if (set) properties.set(name, set);
  return set;
}

function classOf(source: string): CharacterSet | undefined {
  let regExp: RegExp;
  try {
    regExp = new RegExp(source, 'u');
  } catch {
    return undefined;
  }
  const ascii = Array.from({ length: 0x80 }, (_, code) => code).filter((code) =>
    regExp.test(String.fromCharCode(code)),
  );
  return narrowed(unionOf(each(...ascii)), testFor(source));
}
