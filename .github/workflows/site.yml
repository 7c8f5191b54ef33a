name: Site
on:
  push:
    branches: [main]
  workflow_dispatch:
permissions:
  contents: write # for the branch that Colab reads
  pages: write
  id-token: write
concurrency: site
jobs:
  publish:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: make site
      - name: Replace the branch colab with the student copies
        run: |
          export GIT_INDEX_FILE="$RUNNER_TEMP/colab-index"
          git --work-tree build/site/launch add --all
          commit=$(git -c user.name=github-actions -c user.email= commit-tree -m "Student copies for Colab" "$(git write-tree)")
          git push --force origin "$commit:refs/heads/colab"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: build/site
      - id: pages
        uses: actions/deploy-pages@v5
