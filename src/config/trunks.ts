/** Trunks to which changes come by pull request, so that a commit on one is refused by default. */
export const PROTECTED_TRUNKS = ['main', 'master'];

/** The usual names of a repository's long-lived branch, the likeliest first. */
export const TRUNKS = [...PROTECTED_TRUNKS, 'develop', 'trunk'];
