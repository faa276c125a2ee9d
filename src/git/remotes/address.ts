/** A repository on a server. */
export interface Address {
  /** Of the web site: without user or password, and without the port of SSH. */
  origin: string;
  host: string;
  /** Such as `owner/name`. */
  path: string;
  isSsh: boolean;
}

const WITH_SCHEME = /^([a-z+]+):\/\/(?:[^/]*@)?([\w.-]+)(:\d+)?\/(.+)$/i;
/** A host of one letter would be a Windows drive. */
const LIKE_SCP = /^(?:[^@/]+@)?([\w.-]{2,}):(?!\/\/)(.+)$/;

/** Undefined for a folder on this machine. */
export function addressIn(url: string): Address | undefined {
  const full = url.replace(LIKE_SCP, 'ssh://$1/$2');
  const [, scheme = '', written, port = '', rest = ''] = WITH_SCHEME.exec(full) ?? [];
  if (!written || scheme === 'file') return undefined;

  const host = written.toLowerCase().replace(/^(ssh|www|altssh)\./, '');
  const isWeb = /^https?$/.test(scheme);
  return {
    origin: isWeb ? `${scheme}://${host}${port}` : `https://${host}`,
    host,
    path: rest.replace(/^\/+|(\.git)?\/*$/g, ''),
    isSsh: scheme.includes('ssh'),
  };
}

export const ownerOf = ({ path }: Address): string => path.split('/')[0] ?? '';

export const isSameRepository = (a: Address, b: Address): boolean =>
  a.host === b.host && a.path.toLowerCase() === b.path.toLowerCase();

/** The page on which a request to merge `branch` into `base` is opened. */
export function requestPage(head: Address, into: Address, branch: string, base: string): string {
  const [from, to] = [branch, base].map(encodeURIComponent);
  const home = `${head.origin}/${head.path}`;
  if (head.host.includes('gitlab')) {
    const query = `merge_request%5Bsource_branch%5D=${from}&merge_request%5Btarget_branch%5D=${to}`;
    return `${home}/-/merge_requests/new?${query}`;
  }
  if (head.host.includes('bitbucket')) return `${home}/pull-requests/new?source=${from}&dest=${to}`;
  if (/dev\.azure\.com$|visualstudio\.com$/.test(head.host)) {
    const page = home.replace(/\/v3\/([^/]+\/[^/]+)\//, '/$1/_git/');
    return `${page}/pullrequestcreate?sourceRef=${from}&targetRef=${to}`;
  }

  // GitHub's form, which Gitea and Forgejo share.
  const source = isSameRepository(head, into) ? from : `${ownerOf(head)}:${from}`;
  const comparison = `${to}...${source}`.replaceAll('%2F', '/');
  return `${into.origin}/${into.path}/compare/${comparison}`;
}
