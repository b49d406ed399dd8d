PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
TEX := latexmk texlive-xetex texlive-latex-extra texlive-fonts-recommended \
  fonts-freefont-otf fonts-dejavu-core xindy
PORT ?= 8000

.PHONY: book serve pdf test test-browser lint lab bench mutants accept numbers figure clean

book: $(READY)  ## Run every notebook and write _build/html
	$(BIN)/jupyter-book build . --warningiserror

serve: book  ## Serve the book on localhost, where its chapters can run in the browser
	$(BIN)/python book/_ext/serve.py $(PORT)

pdf: $(READY)  ## Write _build/latex/tollkit.pdf
	@command -v latexmk >/dev/null && command -v xelatex >/dev/null || { \
	  echo "make pdf needs TeX. On Debian: apt-get install $(TEX)"; exit 1; }
	$(BIN)/jupyter-book build . --builder latex --warningiserror
	$(MAKE) -C _build/latex LATEXMKOPTS="-interaction=nonstopmode -halt-on-error -quiet"

test: $(READY)  ## Run the tests, the doctests, and the notebooks against their stored outputs
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist loadscope --no-loadscope-reorder --nbval --nbval-current-env notebooks tests tollkit

test-browser: book  ## Run the chapters in Chromium, offline: ARGS="--chapters core"
	$(BIN)/python -m pytest tests/browser $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports --no-cache

lab: $(READY)  ## Open the notebooks in JupyterLab
	$(BIN)/python -m jupyterlab notebooks

bench: $(READY)  ## Price the public instances beside the textbook MILP; run it again to resume
	$(BIN)/python -m benchmarks.pricing $(ARGS)

mutants: $(READY)  ## Plant faults in the papers' algorithms, and list those that nothing notices
	$(BIN)/python -m pip install --quiet -e '.[mutants]'
	$(BIN)/python -m benchmarks.mutants $(ARGS)

accept: $(READY)  ## Store the notebooks' outputs and the figures' checksums, after a change that was meant
	$(BIN)/python book/_ext/accept.py

numbers: $(READY)  ## Bring the numbers of boxes and equations, and the references to them, up to date
	$(BIN)/python book/_ext/renumber.py

figure: $(READY)  ## Regenerate one figure: make figure ID=z-gap
	$(BIN)/python book/_ext/figure.py $(ID)

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps -e .
	$(BIN)/python -m tollkit compile
	touch $@
