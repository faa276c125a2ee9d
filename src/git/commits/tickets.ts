import { isItemId } from './item-ids.ts';

export interface Ticket {
  /** A bare number can be an issue or a pull request, and counts as an issue. */
  kind: 'jira' | 'issue' | 'pr';
  /** As it is written in a commit: `EC-1234`, `#12` or `owner/repo#12`. */
  ref: string;
  url?: string;
  repository?: string;
  number?: number;
}

const FORMS = [
  String.raw`(?<url>https?://[^\s<>()"'\]]+)`,
  String.raw`(?<![\w/&#.-])(?<repository>[\w.-]{1,100}/[\w.-]{1,100})?#(?<number>[1-9]\d{0,6})(?![\w-])`,
  String.raw`(?<![\w-])(?<key>[A-Z][A-Z\d_]{1,14}-[1-9]\d{0,6})(?!\w|[.-]\d)`,
];

/** Standards, ciphers, licences and models, which are spelt like Jira keys. */
const NOT_PROJECTS = new Set(
  `UTF UCS SHA SHA2 SHA3 MD CRC AES RSA DES HMAC ISO IEC IEEE RFC PEP ECMA ES CVE CWE GHSA FIPS NIST SOC WCAG HTTP TLS SSL IPV
   BASE LATIN CP WINDOWS ASCII UTC GMT GPL AGPL LGPL BSD MPL APACHE GPT COVID X86 ARM USB MPEG ADR FR NFR SC`.split(
    /\s+/,
  ),
);

const isJiraKey = (key: string): boolean =>
  !isItemId(key) && !NOT_PROJECTS.has(key.slice(0, key.indexOf('-')));

function ticketAt(address: string): Ticket | undefined {
  const url = address.replace(/[.,;:!?]+$/, '');
  const [, repository, kind, number] =
    /^https?:\/\/[^/]+\/([\w.-]+\/[\w.-]+)\/(issues|pull)\/(\d+)/.exec(url) ?? [];
  if (number)
    return {
      kind: kind === 'pull' ? 'pr' : 'issue',
      ref: `${repository}#${number}`,
      url,
      repository,
      number: Number(number),
    };
  const key = /(?:\/browse\/|\/issues\/|selectedIssue=)([A-Z][A-Z\d_]+-\d+)/.exec(url)?.[1];
  return key ? { kind: 'jira', ref: key, url } : undefined;
}

/** Every ticket that a text names, once each, in order. */
export function ticketsIn(text: string): Ticket[] {
  const found = new Map<string, Ticket>();
  for (const match of text.matchAll(new RegExp(FORMS.join('|'), 'g'))) {
    const { url, repository, number, key } = match.groups ?? {};
    const isColour = /colou?r:?\s*$/i.test(text.slice(Math.max(0, match.index - 10), match.index));
    let ticket = url ? ticketAt(url) : undefined;
    if (number && !isColour)
      ticket = {
        kind: 'issue',
        ref: match[0],
        number: Number(number),
        ...(repository && { repository }),
      };
    if (key && isJiraKey(key)) ticket = { kind: 'jira', ref: key };
    if (ticket && !found.get(ticket.ref)?.url) found.set(ticket.ref, ticket);
  }
  return [...found.values()];
}

export function branchCarries(branch: string, { ref, number }: Ticket): boolean {
  return new RegExp(`(?<![a-z\\d])${number ?? ref}(?!\\d)`, 'i').test(branch);
}
