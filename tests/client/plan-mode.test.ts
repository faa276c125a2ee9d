import { expect, test } from 'vitest';
import { converse } from '../support/client.ts';
import { sandbox } from '../support/sandbox.ts';

const PLAN = '# Limit requests\n\nAdd a bucket.\n';

/** Stands in for the person, who approves the plan. */
const APPROVAL = JSON.stringify({
  hookSpecificOutput: {
    hookEventName: 'PermissionRequest',
    decision: { behavior: 'allow', updatedInput: {} },
  },
});
