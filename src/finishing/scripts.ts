export const isScript = (path: string): boolean => /\.([jt]sx?|[mc][jt]s)$/.test(path);
