import { createLimiter } from './limit.js';

const limiter = createLimiter(100);

export const statusOfNextRequest = (): number => (limiter.allow() ? 200 : 429);
