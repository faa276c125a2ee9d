/** One message of the Language Server Protocol, as it is sent. */
export function frame(message: object): string {
  const body = JSON.stringify({ jsonrpc: '2.0', ...message });
  return `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
}

/** Returns a function that takes the stream's chunks, however they are cut. */
export function frameReader<Message>(
  onMessage: (message: Message) => void,
): (chunk: Buffer) => void {
  let unread = Buffer.alloc(0);
  return (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let gap = unread.indexOf('\r\n\r\n'); gap >= 0; gap = unread.indexOf('\r\n\r\n')) {
      const end =
        gap + 4 + Number(/content-length: *(\d+)/i.exec(unread.toString('latin1', 0, gap))?.[1]);
      if (unread.length < end) return;
      const body = unread.toString('utf8', gap + 4, end);
      unread = unread.subarray(end);
      onMessage(JSON.parse(body));
    }
  };
}
