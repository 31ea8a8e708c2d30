// Seeded random choices, so that every machine generates the same inputs.

export class Random {
  #state;

  /** The seed is any 32-bit integer but 0. */
  constructor(seed) {
    this.#state = Math.imul(seed, 0x9e3779b1);
  }

  /** A number from 0 up to, but not including, 1, by xorshift. */
  fraction() {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  /** An integer from low to high, both included. */
  between(low, high) {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  /** Picks by Zipf's law: the nth item about 1/n as often as the first. */
  zipf(items) {
    return items[Math.floor((items.length + 1) ** this.fraction()) - 1];
  }
}
