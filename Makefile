PYTHON ?= python3
BIN := .venv/bin
PORTABLE := .venv/portable/bin
REQUIREMENTS := import tomllib; project = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
	print(*project["dependencies"], *project["optional-dependencies"]["portable"], sep="\n")

.PHONY: demo lint unit test test-portable test-lowest wheels install

demo: install
	$(BIN)/morph-tui --demo

test: lint unit

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

unit: install
	$(BIN)/pytest -n auto

# The manual's commands, the app and lookup, installed from a wheel with no pynini, as on macOS and Windows.
test-portable: .venv/portable/installed
	$(PORTABLE)/pip install --quiet --no-deps --force-reinstall .
	! $(PORTABLE)/python -c 'import pynini' 2>/dev/null
	$(PORTABLE)/pytest -n auto tests/test_docs.py tests/tui/test_lookup.py tests/tui/test_windows.py \
		tests/fst_export/test_lookup.py tests/fst_export/test_expectations.py

# The tests again, with each dependency at the lower bound that pyproject.toml gives it.
test-lowest:
	$(PYTHON) -m venv --clear .venv/lowest
	$(PYTHON) -c '$(REQUIREMENTS)' | sed 's/>=/==/' > .venv/lowest/bounds.txt
	.venv/lowest/bin/pip install --quiet --editable '.[dev]' --constraint .venv/lowest/bounds.txt
	.venv/lowest/bin/pytest -n auto

# Whether the dependencies need no compiler on each system, under the oldest and the newest Python.
wheels: install
	$(BIN)/pip install --quiet uv
	for system in aarch64-apple-darwin x86_64-apple-darwin x86_64-pc-windows-msvc \
		x86_64-manylinux_2_28 aarch64-manylinux_2_28; do for python in 3.11 3.15; do \
		$(BIN)/uv pip compile --quiet --only-binary :all: --python-platform $$system \
			--python-version $$python pyproject.toml >/dev/null || exit 1; \
		echo "$$system, Python $$python: wheels alone"; \
	done; done

install: .venv/installed

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	$(BIN)/python -m compileall -q grammars induction fst_export tui
	touch $@

.venv/portable/installed: pyproject.toml
	$(PYTHON) -m venv --clear .venv/portable
	$(PYTHON) -c '$(REQUIREMENTS)' | grep -v '^pynini' > .venv/portable/requirements.txt
	$(PORTABLE)/pip install --quiet --only-binary :all: -r .venv/portable/requirements.txt \
		hypothesis pytest pytest-asyncio pytest-xdist
	touch $@
