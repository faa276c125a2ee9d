schema_version: "1.1"
name: review
context:
  scaffold_script: scaffold.sh
execution:
  prompt: "/workflow:review"
  max_turns: 40
  timeout_seconds: 900
  allowed_tools: [Read, Skill, Agent, Bash]
graders:
  - name: names-the-place
    type: regex
    target: last_message
    pattern: 'src/limit\.js:\d+'
  - name: finds-the-planted-bug
    type: llm
    criteria: The report says that remaining() turns negative once requests are refused, with a concrete input. It has no finding about style or naming.
