import { type Model } from '../../plugin';
import { database } from './database';
import { fixes } from './fixes';
import { helpers } from './helpers';
import { requests } from './requests';
import { responses } from './responses';
import { routing } from './routing';
import { services } from './services';
import { validation } from './validation';
import { views } from './views';

export { blade } from './blade';

export const laravel: readonly Model[] = [
  requests,
  validation,
  routing,
  responses,
  views,
  database,
  services,
  helpers,
  fixes,
];
