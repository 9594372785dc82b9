import { type Model } from '../../plugin';
import { collections } from './collections';
import { container } from './container';
import { database } from './database';
import { fixes } from './fixes';
import { helpers } from './helpers';
import { mail } from './mail';
import { requests } from './requests';
import { responses } from './responses';
import { routing } from './routing';
import { services } from './services';
import { uploads } from './uploads';
import { validation } from './validation';
import { views } from './views';

export { blade } from './blade';

export const laravel: readonly Model[] = [
  requests,
  uploads,
  validation,
  routing,
  responses,
  views,
  mail,
  database,
  services,
  container,
  helpers,
  collections,
  fixes,
];
