name: Benchmarks

on:
  push:
    branches: [main]
  workflow_dispatch:

# One run at a time. If a waiting run is replaced, the later one measures its commits too.
concurrency: benchmarks

permissions:
  contents: write
  pages: write
  id-token: write

jobs:
  history:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: sudo apt-get update && sudo apt-get install -y valgrind
      - name: Add the results of earlier runs
        id: earlier
        shell: bash
        run: |
          if git rev-parse --quiet --verify origin/benchmark-results; then
            git archive origin/benchmark-results | tar -x -C benchmarks/results
          fi
      - name: Measure the new commits, and draw the report
        timeout-minutes: 330 # before the job's own limit, so that the finished commits are kept
        run: make bench-history
      - name: Keep the results on their branch
        if: ${{ !cancelled() && steps.earlier.outcome == 'success' }}
        run: |
          git config user.name 'github-actions[bot]'
          git config user.email 'github-actions[bot]@users.noreply.github.com'
          git add benchmarks/results
          tree=$(git write-tree --prefix=benchmarks/results/)
          parent=$(git rev-parse --quiet --verify origin/benchmark-results || true)
          if [ -z "$parent" ] || [ "$tree" != "$(git rev-parse "$parent^{tree}")" ]; then
            commit=$(git commit-tree ${parent:+-p "$parent"} -m "Add results up to $(git rev-parse --short HEAD)" "$tree")
            git push origin "$commit:refs/heads/benchmark-results"
          fi
      - name: Build the manual, the report and the dashboard
        id: site
        if: ${{ !cancelled() && steps.earlier.outcome == 'success' }}
        run: make site
      - uses: actions/upload-pages-artifact@v3
        if: ${{ !cancelled() && steps.site.outcome == 'success' }}
        with:
          path: site
      - uses: actions/deploy-pages@v4
        id: pages
        if: ${{ !cancelled() && steps.site.outcome == 'success' }}
