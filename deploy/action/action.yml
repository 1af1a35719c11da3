name: Milepost
description: Plans the repository's releases, and answers /plan comments.
inputs:
  token:
    description: Needs to write issues and read contents. Another than the default is needed only for Projects fields.
    default: ${{ github.token }}
  share-with:
    description: Other accounts under which Milepost runs on this repository, separated by commas.
    default: ""
runs:
  using: composite
  steps:
    - uses: actions/setup-python@v6
      with:
        python-version: "3.11"
    - id: version
      name: Work out the cache key
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/milepost.sh" key
    - id: cache
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/milepost
        key: ${{ steps.version.outputs.key }}
    - name: Install and compile
      if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/milepost.sh" install
    # Saved before any issue is read. A run started by a comment may not write to the cache.
    - if: steps.cache.outputs.cache-hit != 'true' && github.event_name != 'issue_comment'
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/milepost
        key: ${{ steps.version.outputs.key }}
    - name: Take a turn
      shell: bash
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        MILEPOST_SHARE_WITH: ${{ inputs.share-with }}
      run: bash "$GITHUB_ACTION_PATH/milepost.sh" sync
