// The engines of one pattern, each built when it is first needed.

import { Alphabet } from './alphabet';
import { Backtracker } from './backtracker';
import { Dfa } from './dfa';
import { Nfa } from './nfa';
import { Re2Groups } from './re2-groups';
import { pinned, startsAtOnce, type Tree } from './tree';

export class Engines {
  readonly backtracker: Backtracker | undefined;
  private readonly alphabet: Alphabet;
  private readonly nfa: Nfa;
  private forwardDfa: Dfa | undefined;
  private backwardDfa: Dfa | undefined;
  private re2Groups: Re2Groups | undefined;
  private readonly pinnedEngines: (Engines | undefined)[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly utf8: boolean,
  ) {
    this.alphabet = new Alphabet(tree);
    this.nfa = new Nfa(tree, 'forward');
    this.backtracker = Backtracker.of(tree, this.nfa, this.alphabet);
  }

  get forward(): Dfa {
    return (this.forwardDfa ??= new Dfa(this.nfa, this.alphabet, this.utf8, startsAtOnce(this.tree)));
  }

  get backward(): Dfa {
    return (this.backwardDfa ??= new Dfa(new Nfa(this.tree, 'backward'), this.alphabet, this.utf8, true));
  }

  /** V8's engine for a known match, cut out with the byte before it and the byte after it, where there is one. */
  pinnedBacktracker(before: boolean, after: boolean): Backtracker | undefined {
    const variant = Number(before) * 2 + Number(after);
    return (this.pinnedEngines[variant] ??= new Engines(pinned(this.tree, before, after), this.utf8)).backtracker;
  }

  get re2(): Re2Groups {
    return (this.re2Groups ??= new Re2Groups(this.tree, this.alphabet, this.utf8));
  }
}
