/* Chooses which bytes of a literal to look for first. */
#include "probes.h"

/* Roughly twice the binary logarithm of how often each ASCII byte occurs in prose, code and logs. An estimate: a poor
   choice costs time, but does not change what is found. */
static const uint8_t ASCII_COMMONNESS[128] = {
    ['\t'] = 15, ['\n'] = 19, ['\r'] = 12, [' '] = 26,  ['!'] = 7,  ['"'] = 17, ['#'] = 8,  ['$'] = 7,  ['%'] = 8,
    ['&'] = 8,   ['\''] = 12, ['('] = 14,  [')'] = 14,  ['*'] = 10, ['+'] = 11, [','] = 18, ['-'] = 18, ['.'] = 20,
    ['/'] = 19,  ['0'] = 21,  ['1'] = 21,  ['2'] = 20,  ['3'] = 18, ['4'] = 18, ['5'] = 18, ['6'] = 17, ['7'] = 17,
    ['8'] = 17,  ['9'] = 17,  [':'] = 19,  [';'] = 13,  ['<'] = 11, ['='] = 15, ['>'] = 11, ['?'] = 8,  ['@'] = 7,
    ['A'] = 13,  ['B'] = 10,  ['C'] = 12,  ['D'] = 11,  ['E'] = 14, ['F'] = 11, ['G'] = 12, ['H'] = 12, ['I'] = 13,
    ['J'] = 8,   ['K'] = 8,   ['L'] = 11,  ['M'] = 12,  ['N'] = 12, ['O'] = 12, ['P'] = 13, ['Q'] = 5,  ['R'] = 11,
    ['S'] = 13,  ['T'] = 15,  ['U'] = 9,   ['V'] = 8,   ['W'] = 10, ['X'] = 7,  ['Y'] = 7,  ['Z'] = 7,  ['['] = 13,
    ['\\'] = 7,  [']'] = 13,  ['^'] = 3,   ['_'] = 14,  ['`'] = 5,  ['a'] = 22, ['b'] = 17, ['c'] = 19, ['d'] = 19,
    ['e'] = 24,  ['f'] = 17,  ['g'] = 17,  ['h'] = 19,  ['i'] = 22, ['j'] = 10, ['k'] = 14, ['l'] = 20, ['m'] = 18,
    ['n'] = 21,  ['o'] = 22,  ['p'] = 18,  ['q'] = 9,   ['r'] = 21, ['s'] = 21, ['t'] = 23, ['u'] = 18, ['v'] = 15,
    ['w'] = 16,  ['x'] = 12,  ['y'] = 16,  ['z'] = 10,  ['{'] = 10, ['|'] = 8,  ['}'] = 10, ['~'] = 3,
};

/* Whoever searches for UTF-8 has text full of it, in which a few lead bytes begin nearly every character. */
enum { CONTINUATION_COMMONNESS = 15, LEAD_COMMONNESS = 24 };

/* Neighbours and repeats occur together more often than their separate counts suggest. */
enum { RELATED_PENALTY = 3 };

/* A folded letter's value is in lower case, the commoner of the two. */
static int commonness(uint8_t value) {
  return value < 0x80 ? ASCII_COMMONNESS[value] : value < 0xc0 ? CONTINUATION_COMMONNESS : LEAD_COMMONNESS;
}

Probes choose_probes(const Literal *literal) {
  const uint8_t *values = literal->values;
  Probes probes = {0, 0};
  for (int i = 1; i < literal->length; i++) {
    if (commonness(values[i]) < commonness(values[probes.first])) probes.first = i;
  }
  int lowest = INT32_MAX;
  for (int i = 0; i < literal->length; i++) {
    bool related = i == probes.first - 1 || i == probes.first + 1 || values[i] == values[probes.first];
    int score = commonness(values[i]) + (related ? RELATED_PENALTY : 0);
    if (i != probes.first && score < lowest) {
      lowest = score;
      probes.second = i;
    }
  }
  return probes;
}
