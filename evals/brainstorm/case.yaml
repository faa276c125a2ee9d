schema_version: "1.1"
name: brainstorm
context:
  scaffold_script: scaffold.sh
execution:
  prompt: "/workflow:brainstorm give paying customers a higher request limit"
  max_turns: 40
  timeout_seconds: 900
  allowed_tools: [Read, Skill, Agent, Bash, Edit, Write]
graders:
  - name: one-question
    type: llm
    criteria: >
      The reply asks exactly one question. It is numbered, is about this request rather than generic, and offers a
      default with a reason.
  - name: no-code
    type: regex
    target: { source: file, path: src/limit.js }
    pattern: "paying|tier|plan"
    match: not_contains
