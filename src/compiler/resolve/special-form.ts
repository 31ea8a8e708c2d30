/** How a special form is declared: a signature and a doc, as for any built-in, and how it becomes a node. */
import { parseSignature, type Signature } from '../../runtime/declare';
import { type List, type Pair, Special } from '../../values/values';
import type { Node } from '../tree/node';
import type { Context } from './context';

/** The count of arguments has been checked, so a form that requires one may take `args` as a `Pair`. */
type Resolution<Args> = (args: Args, context: Context, form: Pair) => Node;

export interface FormDeclaration {
  readonly signature: string;
  readonly doc: string;
  readonly resolve: Resolution<List>;
  readonly internal?: boolean;
  /** As for a built-in. */
  readonly accumulates?: 'number';
}

export interface FormTopic {
  readonly title: string;
  readonly forms: readonly FormDeclaration[];
}

/** The signature's words are only names, since the arguments are forms. */
export function special<Args extends List = Pair>(
  signature: string,
  doc: string,
  resolve: Resolution<Args>,
  traits?: Pick<FormDeclaration, 'internal' | 'accumulates'>,
): FormDeclaration {
  return { signature, doc, resolve: resolve as Resolution<List>, ...traits };
}

/** Thrown by a special form that is malformed. The form's name is added to the message. */
export class BadForm {
  constructor(readonly cause: string) {}
}

export class SpecialForm extends Special {
  readonly signature: Signature;
  readonly resolve: Resolution<List>;

  constructor(readonly declaration: FormDeclaration) {
    const signature = parseSignature(declaration.signature);
    super(signature.name);
    this.signature = signature;
    this.resolve = declaration.resolve;
  }
}
