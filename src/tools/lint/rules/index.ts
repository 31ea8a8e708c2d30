import type { Rule } from '../rule';
import { ARGUMENT_RULES } from './arguments';
import { EDIT_RULES } from './edits';
import { FIELD_RULES } from './fields';
import { GLOBAL_RULES } from './globals';
import { INPUT_RULES } from './input';
import { OUTPUT_RULES } from './output';
import { PATTERN_RULES } from './patterns';
import { STRING_RULES } from './strings';
import { VALUE_RULES } from './values';

export const RULES: readonly Rule[] = [
  ...VALUE_RULES,
  ...ARGUMENT_RULES,
  ...FIELD_RULES,
  ...STRING_RULES,
  ...PATTERN_RULES,
  ...OUTPUT_RULES,
  ...INPUT_RULES,
  ...EDIT_RULES,
  ...GLOBAL_RULES,
];
