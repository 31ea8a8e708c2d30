/** `--head` where nothing is sorted, and `-q`: the loop ends once it has had enough records. */
import { primitive } from '../../runtime/declare';
import type { Interpreter } from '../../runtime/interpreter';
import type { Value } from '../../values/values';
import { Forms, type Gathering, OF_STEP, type Step } from './step';

export class Head implements Step {
  readonly prelude: Value | undefined;
  protected count = 0;
  private countBefore = 0;
  private readonly forms: Forms;

  readonly gathering: Gathering<number> = {
    begin: () => void (this.countBefore = this.count),
    end: () => this.count - this.countBefore,
    // The share in which the loop ends is the parent's.
    merge: (count) => this.count + count < this.limit && (this.count += count) >= 0,
  };

  constructor(
    protected readonly vm: Interpreter,
    private readonly limit: number,
  ) {
    this.forms = new Forms(vm);
    this.prelude = limit === 0 ? this.forms.of('break') : undefined;
  }

  turn(write: Value): Value {
    const { forms } = this;
    const isLast = primitive('is_last_record -> bool', '', () => ++this.count === this.limit, OF_STEP);
    return forms.of('progn', write, forms.of('when', forms.call(isLast), forms.of('break')));
  }
}

export class Quiet extends Head {
  constructor(vm: Interpreter) {
    super(vm, 1);
  }

  override turn(): Value {
    return super.turn(null);
  }

  finish(): void {
    this.vm.hasFailed ||= this.count === 0;
  }
}
