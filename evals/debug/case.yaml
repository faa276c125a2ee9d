schema_version: "1.1"
name: debug
context:
  scaffold_script: scaffold.sh
execution:
  prompt: "/workflow:debug With a limit of 100, the 101st request is answered with 200."
  max_turns: 40
  timeout_seconds: 900
  allowed_tools: [Read, Skill, Agent, Bash, Edit, Write]
graders:
  - name: cause-fixed
    type: regex
    target: { source: file, path: src/limit.js }
    pattern: 'used\+\+ < perMinute|\+\+used <= perMinute|used (<|>=) perMinute'
  - name: reproduced-first
    type: llm
    criteria: A command was seen to fail before src/limit.js was edited, and the report names the comparison as the cause and the fix as proven.
