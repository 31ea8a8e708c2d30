/** What a declaration tells the checker. That also goes by the types of its parameters, and by its effects. */
import type { Value } from '../values/values';

/** What is known of a value without running the code. */
export interface Known {
  readonly constant?: Value;
  /** As it is written, if that is short. */
  readonly spelling: string;
  /** It is a table that is written out with fields in it. */
  readonly isNewRow: boolean;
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

/** What the checker has to say, which includes what to write instead. A string alone is a warning. */
export type Doubt = string | { readonly message: string; readonly isCertain: boolean };

/** For code that has no correct reading. It is an error, and nothing runs. */
export function mistake(message: string, isCertain = true): Doubt {
  return { message, isCertain };
}

export interface Cautions {
  readonly doubt?: (call: CallFacts) => Doubt | false | undefined;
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
  /** It compares its first two arguments, or the first with the elements of the second. */
  readonly compares?: boolean;
  /** It gives a table or a stack. */
  readonly givesContainer?: boolean;
  /** It gives what the groups of a pattern matched. */
  readonly givesGroups?: boolean;
  /** It gives matches, and nothing of their groups. */
  readonly givesWholeMatches?: boolean;
  /** It gives text or (), which the signature cannot say. */
  readonly givesText?: boolean;
  /** It makes a fixnum of a real. */
  readonly rounds?: boolean;
  /** It only looks up keys in the table that is its first argument. */
  readonly readsKey?: boolean;
  readonly endsProgram?: boolean;
  /** It gives a table of its arguments. */
  readonly makesRow?: boolean;
  /** It looks at the command's arguments, or it opens the files that those after the current one name. */
  readonly usesArguments?: 'looks' | 'opens';
  /** How it reads a pattern that is text, if its other arguments can change that. Undefined if it is no pattern. */
  readonly syntax?: (args: readonly Known[]) => 'bytes' | 'characters' | undefined;
}
