import { Kind } from '../../plugin';
import type { Entry, Specification } from './specification';

const KINDS = new Map<string, Kind>(
  Object.entries({
    xss: Kind.Html,
    sql_injection: Kind.Sql,
    command_injection: Kind.Shell,
    code_injection: Kind.Code,
    file_inclusion: Kind.Path,
    file_disclosure: Kind.Path,
    path_traversal: Kind.Path,
    ldap_injection: Kind.Ldap,
    xpath_injection: Kind.XPath,
    header_injection: Kind.Header,
    mail_injection: Kind.Header,
    open_redirect: Kind.Redirect,
    ssrf: Kind.Request,
    object_injection: Kind.Serialize,
  }),
);

export function builtInKind(attack: string): Kind | undefined {
  return KINDS.get(attack.toLowerCase());
}

/** The first sink of each attack that Phaint has no rule for. */
export function otherAttacks({ sinks }: Specification): Map<string, Entry> {
  const found = new Map<string, Entry>();
  for (const sink of sinks) {
    const { attack = '' } = sink;
    if (builtInKind(attack) === undefined && !found.has(attack)) found.set(attack, sink);
  }
  return found;
}

export function ruleOfAttack(attack: string): string {
  return `SecurityCheck-${attack.replace(/\W+/g, '_')}`;
}
