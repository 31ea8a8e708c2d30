import type * as Yaml from 'yaml';
import { loading } from '../../os/packages';

export const yaml = loading('yaml', () => require('yaml') as typeof Yaml);
