import { Guess, type Model } from '../../plugin';
import { serverInput } from '../php/input';
import { database } from './database';
import { elements } from './elements';
import { formData } from './form-data';
import { forms } from './forms';
import { hooks } from './hooks';
import { htmlOutput } from './html';
import { input } from './input';
import type { Manifest } from './manifest';
import { network } from './network';
import { parameters } from './parameters';
import { services } from './services';
import { titles } from './titles';

export function mediawiki(manifests: readonly Manifest[]): Model[] {
  // Phan holds its code to its docblocks, and its suppressions stand where phan-taint-check reports.
  const conventions = {
    trustsDocblocks: true,
    declaresEntities: true,
    placement: { atLaterEnd: true, fromHead: true },
  };
  // phan-taint-check reports the arguments of maintenance scripts.
  return [
    conventions,
    serverInput(Guess.RareSource),
    input,
    parameters,
    elements,
    htmlOutput,
    database,
    forms,
    formData,
    network,
    services,
    titles,
    hooks(manifests),
  ];
}
