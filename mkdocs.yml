site_name: binance_async
exclude_docs: "*.py"
theme:
  name: material
  font: false
validation:
  omitted_files: warn
  anchors: warn
markdown_extensions:
  - pymdownx.superfences
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            filters: ["!^_"]
            heading_level: 3
            show_root_toc_entry: false
            show_bases: false
            show_labels: false
            show_source: false
            show_if_no_docstring: true
            show_signature_annotations: true
            members_order: source
nav:
  - index.md
  - getting-started.md
  - How to:
      - how-to/keys.md
      - how-to/blocking.md
      - how-to/test-a-bot.md
      - how-to/backtest.md
      - how-to/guards.md
      - how-to/stop-and-restart.md
      - how-to/low-latency.md
      - how-to/symbol-rules.md
      - how-to/history.md
      - how-to/fleets.md
      - how-to/observe.md
      - how-to/other-venues.md
      - how-to/migrate.md
  - Topics:
      - topics/guarantees.md
      - topics/limits.md
      - topics/lost-replies.md
      - topics/journal.md
      - topics/streams.md
      - topics/account.md
      - topics/architecture.md
  - Reference:
      - reference/client.md
      - reference/spot.md
      - reference/margin.md
      - reference/wallet.md
      - reference/usdm.md
      - reference/coinm.md
      - reference/options.md
      - reference/portfolio.md
      - reference/subaccounts.md
      - reference/convert.md
      - reference/earn.md
      - reference/algo.md
      - reference/loans.md
      - reference/endpoints.md
      - reference/cli.md
      - reference/sandbox.md
      - reference/sandbox-products.md
      - reference/sandbox-ledger.md
      - reference/recordings.md
  - figures.md
