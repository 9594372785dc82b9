name: Phaint
description: Shows where untrusted input reaches HTML, SQL, a shell or another dangerous place in PHP code.
branding:
  icon: shield
  color: red

inputs:
  path:
    description: The files or folders to report on, one on each line.
    default: .
  diff:
    description: A commit. Only findings that it lacks are reported. The SARIF file still has all.
  fail-on:
    description: The least severity that fails the step (low, normal or critical), or never.
  confidence:
    description: The least confidence that is reported (low, medium or high).
  exclude:
    description: Patterns of files to leave out, one on each line.
  baseline:
    description: A file of findings to hide.
  config:
    description: The file to use in place of the nearest phaint.json.
  sarif-file:
    description: Where to write a report for code scanning.
  html-file:
    description: Where to write the HTML report.
  markdown-file:
    description: Where to write the report for a pull request's comment.

runs:
  using: composite
  steps:
    - name: Scan with Phaint
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/action.mjs"
      env:
        INPUT_PATH: ${{ inputs.path }}
        INPUT_DIFF: ${{ inputs.diff }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_CONFIDENCE: ${{ inputs.confidence }}
        INPUT_EXCLUDE: ${{ inputs.exclude }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
        INPUT_HTML_FILE: ${{ inputs.html-file }}
        INPUT_MARKDOWN_FILE: ${{ inputs.markdown-file }}
