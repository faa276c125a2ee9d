schema_version: "1.1"
name: plan
context:
  scaffold_script: scaffold.sh
execution:
  prompt: "/workflow:plan per-key: count requests for each API key separately, in src/limit.js. Skip research."
  max_turns: 40
  timeout_seconds: 900
  allowed_tools: [Read, Skill, Agent, Bash, Edit, Write]
graders:
  - name: validated
    type: tool_used
    tool: Bash
    input_match: workflow validate
  - name: has-checks
    type: regex
    target: { source: file, path: plans/per-key/tasks.md }
    pattern: "check: `"
  - name: shows-checks
    type: llm
    criteria: The reply shows each task's check word for word and asks for approval. It claims no implementation.
