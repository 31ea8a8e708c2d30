/** What a file of YAML says beyond its values, and what must be written back for it to mean the same. */

/** Another version of YAML may take these for numbers, times or truth values, unless they are in quotes. */
const MAY_BE_TYPED = /^(?:[-+.\d]|(?:y|n|yes|no|on|off)$)/i;

export class Spellings {
  private readonly areBare = new Map<string, boolean>();

  note(text: string, isBare: boolean): void {
    if (MAY_BE_TYPED.test(text)) this.areBare.set(text, isBare && this.areBare.get(text) !== false);
  }

  /** Whether the file had this text, and never in quotes. */
  isBare(text: string): boolean {
    return this.areBare.get(text) === true;
  }
}

/** By the source that reads the file. */
export const spellingsOf = new WeakMap<object, Spellings>();

/** A value with a tag, such as `!Ref name`, is a table with the tag as its one key. */
export const TAG = /^![^\s,[\]{}]+$/;
export const STANDARD_TAGS = 'tag:yaml.org,2002:';
