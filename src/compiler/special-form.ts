/** How a special form is declared: a signature and a doc, as for any built-in, and the analysis of its arguments. */
import { parseSignature, type Signature } from '../runtime/declare';
import { type List, type Pair, Special } from '../values/values';
import type { Context } from './context';
import type { Node } from './node';

/** The count of arguments has been checked, so a form that requires one may take `args` as a `Pair`. */
type Analysis<Args> = (args: Args, context: Context, form: Pair) => Node;

export interface FormDeclaration {
  readonly signature: string;
  readonly doc: string;
  readonly analyze: Analysis<List>;
  readonly internal?: boolean;
}

export interface FormTopic {
  readonly title: string;
  readonly forms: readonly FormDeclaration[];
}

/** The signature's words are only names, since the arguments are forms. */
export function special<Args extends List = Pair>(
  signature: string,
  doc: string,
  analyze: Analysis<Args>,
): FormDeclaration {
  return { signature, doc, analyze: analyze as Analysis<List> };
}

export class SpecialForm extends Special {
  readonly signature: Signature;
  readonly analyze: Analysis<List>;

  constructor(readonly declaration: FormDeclaration) {
    const signature = parseSignature(declaration.signature);
    super(signature.name);
    this.signature = signature;
    this.analyze = declaration.analyze;
  }
}
