# conda env create --file environment.yml: the same pinned packages that `make` installs.
name: irfbands
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - pip
  - pip:
      - --requirement requirements.txt
      - --editable .
