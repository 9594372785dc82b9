import type { Model } from '../../plugin';
import { environment, twigByName } from './environment';
import { byAttribute } from './extensions';
import { filters } from './filters';
import { functions } from './functions';
import { runtime } from './runtime';
import { timber } from './timber';

export const twig: readonly Model[] = [
  environment,
  runtime,
  filters,
  functions,
  byAttribute,
  timber,
  twigByName(false),
];
