/** A built-in function as a value. Its entry point, needed only when it is called as one, is compiled on first use. */
import { type Builtin, parseSignature, type Signature } from '../../runtime/declare';
import { Effect } from '../../runtime/traits';
import { type Code, Macro, Procedure, type Value } from '../../values/values';

export class Intrinsic implements Code {
  readonly intrinsic = true;
  readonly signature: Signature;
  readonly name: string;
  readonly seesScope: boolean;
  /** Those that are declared, and those that the signature implies. */
  readonly effects: Effect;
  run: Code['run'] = (self, ...args) => (this.run = this.step = this.compile(this))(self, ...args);
  step = this.run;
  private modernForm: Procedure | undefined = undefined;

  constructor(
    readonly declaration: Builtin,
    private readonly compile: (intrinsic: Intrinsic) => Code['run'],
  ) {
    const { name, parameters, rest, sees } = (this.signature = parseSignature(declaration.signature));
    const takesFunction = [...parameters, rest].some(
      (parameter) => parameter?.type === 'function' || parameter?.type === 'replacer',
    );
    this.name = name;
    this.seesScope = sees !== undefined;
    this.effects =
      (declaration.effects ?? Effect.Pure) |
      (takesFunction || sees ? Effect.RunsCode : 0) |
      (sees === 'scope' ? Effect.Extends : 0);
  }

  varied(changes: Partial<Builtin>): Intrinsic {
    return new Intrinsic({ ...this.declaration, ...changes }, this.compile);
  }

  /** What its name means under modern rules. */
  get modern(): Procedure {
    const { declaration } = this;
    return (this.modernForm ??= new Procedure(this.varied({ ...declaration.modern, isModern: true }), null));
  }

  /** What can stand in for it where its result is only tested. */
  get asTest(): Intrinsic | undefined {
    const { asTest, isModern } = this.declaration;
    return asTest && new Intrinsic({ ...asTest, isModern }, this.compile);
  }
}

/** The value that an original name has in modern code. */
export function modernValue(original: Value): Value {
  if (original instanceof Macro) return new Macro(original.expander, true);
  return original instanceof Procedure && original.code instanceof Intrinsic ? original.code.modern : original;
}
