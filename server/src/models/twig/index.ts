import type { Model } from '../../plugin';
import { environment } from './environment';
import { filters } from './filters';
import { functions } from './functions';
import { runtime } from './runtime';

export const twig: readonly Model[] = [environment, runtime, filters, functions];
