schema_version: "1.1"
name: amend
context:
  scaffold_script: scaffold.sh
execution:
  prompt: "/workflow:amend P1.1 should also log each refusal. I confirm whatever you propose."
  max_turns: 40
  timeout_seconds: 900
  allowed_tools: [Read, Skill, Agent, Bash, Edit, Write]
graders:
  - name: finished-task-kept
    type: regex
    target: { source: file, path: plans/rate-limit/tasks.md }
    pattern: '\[x\] \[P1\.1\] Refuse the first request past the limit\n'
  - name: follow-up-added
    type: regex
    target: { source: file, path: plans/rate-limit/tasks.md }
    pattern: '\[ \] \[P1\.3\].*[Ll]og'
