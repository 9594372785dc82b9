/* Extensions and packages that projects of every kind use, mostly without their source at hand. */
import type { Model } from '../../plugin';
import { carbon } from '../laravel/dates';
import { caches } from './caches';
import { mailers } from './mailers';

export const packages: readonly Model[] = [caches, carbon, mailers];
