import type { Host } from '../../io/host.ts';
import type { Finding } from './installation-checks.ts';

export const checkCheckers = async (_host: Host): Promise<Finding[]> => [];
