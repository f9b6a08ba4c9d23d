name: fracneuro
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - ipykernel==7.4.0
      - Jinja2==3.1.6
      - jupytext==1.19.8
      - latex2mathml==3.81.1
      - markdown-it-py==4.4.0
      - matplotlib==3.11.2
      - mdit-py-plugins==0.8.0
      - nbformat==5.11.1
      - numba==0.68.1
      - numpy==2.4.6
      - papermill==2.7.0
      - pillow==13.0.0
      - scipy==1.17.1
      - tqdm==4.70.2
      - --constraint requirements.txt
      - --editable .
