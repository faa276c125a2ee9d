const PATH =
  /(^|\/)(node_modules|vendor|dist|generated|__generated__)\/|\.(d\.[cm]?ts|min\.js|pb\.go|pb\.gw\.go)$|[._](gen|generated)\.\w+$|_pb2(_grpc)?\.py$/;
const NOTICE =
  /^\s*(\/\/|\/?\*|#|""").*(@generated|\bdo not edit\b|\b(auto-?|automatically |code |file (is|was) )generated\b)/im;

/** By its path, or by the notice that generators put in a file's first lines. */
export const isGenerated = (path: string, text: string): boolean =>
  PATH.test(path) || NOTICE.test(text.split('\n', 12).join('\n'));
