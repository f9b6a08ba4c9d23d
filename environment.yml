# Conda's packages, at the versions that pyproject.toml allows. The exact pins of make and CI are in requirements.txt.
name: fracneuro
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.15
  - filelock>=3.15
  - ipykernel>=6.29
  - ipython>=8.12
  - jinja2>=3.1
  - jsonschema>=4.18
  - jupyter_client>=8.0
  - jupytext>=1.16
  - llvmlite>=0.44
  - markdown-it-py>=3.0
  - markupsafe>=2.1
  - matplotlib>=3.9
  - mdit-py-plugins>=0.4
  - nbclient>=0.5.13
  - nbformat>=5.10
  - numba>=0.61,<0.69
  - numpy>=2.0
  - papermill>=2.6
  - pillow>=10
  - scipy>=1.15
  - tqdm>=4.66
  # The tests
  - distributed>=2024.8
  - hypothesis
  - mpmath
  - pytest
  - pytest-xdist
  - pip
  - pip: # the project, and the few packages that it needs besides
      - --editable .[test]
