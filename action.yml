name: Prove the change
description: Grades a branch by its tests, and fails if they fail or were weakened.
inputs:
  base:
    description: The ref to compare with. By default the pull request's base, or what was pushed onto.
    default: ""
  check:
    description: The test command. By default the project's own.
    default: ""
  strict:
    description: Set to true to fail unless the branch as a whole is proven.
    default: "false"
  working-directory:
    description: The project's folder in the checkout.
    default: .
runs:
  using: composite
  steps:
    - name: Install workflow
      shell: bash
      run: cd "$GITHUB_ACTION_PATH" && node scripts/install.mjs .
    - name: Prove
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        PROOF_BASE: ${{ inputs.base }}
        PROOF_CHECK: ${{ inputs.check }}
        PROOF_STRICT: ${{ inputs.strict }}
        PUSHED_ONTO: ${{ github.event.merge_group.base_sha || github.event.before }}
        DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh"
