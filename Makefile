PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint extension test-extension install

demo: .venv/installed  ## Check the flawed lock, the fixed one and Paxos.
	@$(BIN)/lo-lsp check examples/lock_1_flawed.lo; test $$? -eq 1
	@echo
	@$(BIN)/lo-lsp check examples/lock_2_fixed.lo
	@echo
	@$(BIN)/lo-lsp check --timeout 120 examples/paxos.lo

install: .venv/installed  ## Put the executable at .venv/bin/lo-lsp.

test: .venv/installed-test  ## The engine, the server, the command line and real Neovim.
	$(BIN)/pytest --numprocesses auto --dist worksteal

lint: .venv/installed-lint  ## Style, types and the import contract. Needs luacheck.
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	luacheck --quiet --std luajit --globals vim --max-line-length 100 -- neovim tests/neovim

extension: .venv/installed  ## Build vscode-extension/lo-lsp.vsix. Needs Node.js 20 or later.
	cd vscode-extension && npm run package

test-extension: .venv/installed  ## Lint the extension, and test it in the real workbench.
	cd vscode-extension && npm run lint && npm test && npm run test:workbench

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@ .venv/installed
