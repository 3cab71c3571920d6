site_name: ete-reticulate
site_description: Draw phylogenetic networks and outbreak trees with the fewest crossings
# The site then also opens from a folder, with no server.
use_directory_urls: false

theme:
  name: readthedocs
  highlightjs: false # It would be fetched from another site.
extra_css: [site/extra.css]
hooks: [docs/site/hooks.py]
exclude_docs: |
  *.py
  __pycache__/

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            extensions: [docs/site/docstrings.py]
            heading_level: 3
            members_order: source
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            docstring_section_style: list

nav:
  - Home: index.md
  - Start:
      - SNaQ tutorial: tutorials/snaq.md
      - Outbreak tutorial: tutorials/outbreak.md
      - which-style.md
      - gallery.md
  - Networks: [networks.md, dagmaps.md, classes.md]
  - Outbreaks: [columns.md, transmissions.md, line-lists.md]
  - Input: [formats.md, bpp.md, admixture.md, transfers.md, tree-sequences.md, tables.md]
  - Output: [figures.md, viewer.md, writing.md]
  - Python: [ete.md, libraries.md, api.md]
  - Look up:
      - reference.md
      - layout-json.md
      - glossary.md
      - limits.md
      - benchmarks.md
      - upgrading.md
      - papers.md
      - example-data.md
  - Details: [details/network-files.md, details/tables.md, details/figures.md, details/classes.md, details/python.md]
  - Algorithms:
      - The free style: algorithms/free.md
      - The other styles: algorithms/networks.md
      - Columns: algorithms/columns.md
      - Classes: algorithms/classes.md
      - DAGmaps: algorithms/dagmaps.md
  - The code: [contributing.md, architecture.md, data-model.md]
