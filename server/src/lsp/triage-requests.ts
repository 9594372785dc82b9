/* Checks the requests that act on listed findings, and passes them on to the analysis thread. */
import {
  ErrorCodes,
  LSPErrorCodes,
  RequestType,
  ResponseError,
  type CodeAction,
  type Connection,
} from 'vscode-languageserver/node';
import type { BaselineChange, BaselineQuery, FindingName, SuppressQuery } from '../../../shared/triage';
import { BASELINE_REQUEST, REPAIRS_REQUEST, SUPPRESS_REQUEST } from '../../../shared/triage';
import { fieldAt } from '../workspace/composer';
import type { AnalysisClient } from './analysis-client';
import type { ServerState } from './requests';
import type { Supported } from './triage';

export const REPAIRS = new RequestType<Supported<FindingName>, CodeAction[], void>('repairs');
export const SUPPRESSIONS = new RequestType<Supported<SuppressQuery>, CodeAction[], void>('suppressions');
export const BASELINE = new RequestType<Supported<BaselineQuery>, BaselineChange[], void>('baseline');

function textAt(params: unknown, key: string): string {
  const value = fieldAt(params, key);
  if (typeof value !== 'string') throw new ResponseError(ErrorCodes.InvalidParams, `"${key}" must be a text.`);
  return value;
}

function nameIn(params: unknown): FindingName {
  return { uri: textAt(params, 'uri'), fingerprint: textAt(params, 'fingerprint') };
}

export function answerTriage(connection: Connection, analysis: AnalysisClient, server: ServerState): void {
  async function ask<Query, Result>(type: RequestType<Supported<Query>, Result, void>, query: Query): Promise<Result> {
    const { failure } = await server.whenIdle();
    const answer = failure === undefined && (await analysis.request(type, { ...query, support: server.editSupport }));
    if (answer) return answer;
    throw new ResponseError(LSPErrorCodes.RequestFailed, failure ?? 'The analysis has started anew. Try again.');
  }

  connection.onRequest(REPAIRS_REQUEST, (params: unknown) => ask(REPAIRS, nameIn(params)));
  connection.onRequest(SUPPRESS_REQUEST, (params: unknown) =>
    ask(SUPPRESSIONS, { ...nameIn(params), reason: textAt(params, 'reason') }),
  );
  connection.onRequest(BASELINE_REQUEST, (params: unknown) => {
    const findings = fieldAt(params, 'findings');
    if (!Array.isArray(findings)) throw new ResponseError(ErrorCodes.InvalidParams, '"findings" must be a list.');
    return ask(BASELINE, { findings: findings.map(nameIn), remove: fieldAt(params, 'remove') === true });
  });
}
