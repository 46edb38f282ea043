name: s1717
description: Check earth-station antenna pattern files in the format of ITU-R S.1717.
inputs:
  paths:
    description: Files or folders to check, one on each line.
    default: .
  args:
    description: More options for `s1717 lint`, split at blanks, such as `--envelope s580 --strict`.
    default: ""
  output-format:
    description: "`github` annotates the files; `sarif`, `junit` and `json` suit `output-file`."
    default: github
  output-file:
    description: Where to write the results, in place of the log.
    default: ""
  python-version:
    description: The Python to run on, 3.11 or later.
    default: "3.12"
runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: ${{ inputs.python-version }}
        update-environment: false
    # Inputs reach the shell as variables, never as part of the script.
    - shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        PATHS: ${{ inputs.paths }}
        ARGS: ${{ inputs.args }}
        FORMAT: ${{ inputs.output-format }}
        FILE: ${{ inputs.output-file }}
      run: |
        venv="$RUNNER_TEMP/s1717-venv"
        "$PYTHON" -m venv "$venv"
        python="$venv/bin/python"
        [ -x "$python" ] || python="$venv/Scripts/python"
        "$python" -m pip install --quiet --disable-pip-version-check "$GITHUB_ACTION_PATH"
        paths=()
        while IFS= read -r path; do [ -z "$path" ] || paths+=("$path"); done <<< "$PATHS"
        set -f
        "$python" -I -m s1717 lint --output-format "$FORMAT" ${FILE:+--output-file "$FILE"} $ARGS -- "${paths[@]}"
