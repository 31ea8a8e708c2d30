/** What a declaration tells the warnings. They also go by the types of its parameters, and by its effects. */
import type { Value } from '../values/values';

/** What is known of a value without running the code. */
export interface Known {
  readonly constant?: Value;
  /** As it is written, if that is short. */
  readonly spelling: string;
  /** It is a one-liner's `row`, a table that a built-in has made of that, or one that is written out for each record. */
  readonly isRow: boolean;
  /** It is the line, a field or a number. */
  readonly isDatum: boolean;
}

export interface CallFacts {
  readonly args: readonly Known[];
  readonly use: 'test' | 'nothing' | 'value';
  /** It is in the code that a one-liner runs for each record. */
  readonly isInOneLiner: boolean;
  /** It runs for record after record, with nothing in its arguments or conditions to keep count of them. */
  readonly repeats: boolean;
}

export interface Doubt {
  readonly message: string;
  /** It holds only if the records are JSON, or only if they are not. */
  readonly ifJson?: boolean;
}

export interface Cautions {
  /** For a division: the primitive that stands in for it where a dropped fraction is to be shown to a `Watch`. */
  readonly whenWatched?: string;
  /** A warning about a call, which says what to write instead. */
  readonly doubt?: (call: CallFacts) => Doubt | string | false | undefined;
  /** What to write instead of giving it too many arguments. */
  readonly forMore?: string;
  /** Its result has the text of its arguments in it, as it stands. A `template` is a string between backquotes. */
  readonly joins?: boolean | 'template';
  /** It gives a part of the current record. */
  readonly readsRecord?: boolean;
  /** It sets the field whose path is its first argument. */
  readonly setsField?: boolean;
  /** It changes the table or stack that is its first argument, and returns something else. */
  readonly changesContainer?: boolean;
  /** It gives no value, since it always raises an error. */
  readonly raises?: boolean;
  /** It looks in its first argument for the second. */
  readonly seeksPart?: boolean;
  /** It makes text safe in a command. */
  readonly quotes?: boolean;
  /** It compares its first two arguments, or the first with the elements of the second, and text never equals a number. */
  readonly compares?: boolean;
  /** It gives a table or a stack. */
  readonly givesContainer?: boolean;
  /** What it gives may hold JSON's false and null. */
  readonly givesJson?: boolean;
  /** It gives what the groups of a pattern matched. */
  readonly givesGroups?: boolean;
  /** It gives matches, and nothing of their groups. */
  readonly givesWholeMatches?: boolean;
  /** It gives text or (), which the signature cannot say. */
  readonly givesText?: boolean;
  readonly givesRemainder?: boolean;
  /** It makes a fixnum of a real. */
  readonly rounds?: 'down' | 'otherwise';
  /** It gives a list of its arguments. */
  readonly gathers?: boolean;
  /** Its second argument is a key in the table that is its first. */
  readonly takesKey?: 'reads' | 'stores';
  readonly endsProgram?: boolean;
  /** It gives a table with some of the entries of its first argument. All the other arguments are keys in that, or one is. */
  readonly reshapes?: 'keys' | 'one key';
  /** It sorts by what its first argument, a function, gives. */
  readonly sortsByKey?: boolean;
  /** It gives a table of its arguments. */
  readonly makesRow?: boolean;
  /** It gives a number, although the signature does not say so. */
  readonly givesNumber?: boolean;
  /** It looks at the command's arguments, or it opens the files that those after the current one name. */
  readonly usesArguments?: 'looks' | 'opens';
  /** How it reads a pattern that is text, if its other arguments can change that. Undefined if it is no pattern. */
  readonly syntax?: (args: readonly Known[]) => 'bytes' | 'characters' | undefined;
}
