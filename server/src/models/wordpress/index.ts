import { type Model } from '../../plugin';
import { database } from './database';
import { escapers } from './escapers';
import { fixes } from './fixes';
import { hooks } from './hooks';
import { pages } from './pages';
import { request } from './request';
import { rest } from './rest';
import { services } from './services';
import { values } from './values';

export const wordpress: readonly Model[] = [request, values, escapers, database, hooks, rest, pages, services, fixes];
