PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
CATALOGUE := locale/ru/LC_MESSAGES/django.po

.PHONY: install bench demo fuzz sweep test test-servers lint messages pins

install: $(READY)

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Fairfloat needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.txt
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

demo: install
	$(BIN)/python manage.py demo $(ARGS)

# Dozens of tests start Python, which would compile the whole product each time.
test sweep fuzz test-servers: export PYTHONDONTWRITEBYTECODE =

test: install
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal --ignore tests/fuzz $(ARGS)

sweep: install
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 -m sweep --ignore tests/fuzz $(ARGS)

fuzz: install
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 -m fuzz tests/fuzz $(ARGS)

# Needs redis-server.
test-servers: install
	$(BIN)/pytest -m servers tests/servers $(ARGS)

bench: install
	$(BIN)/pip install --quiet --requirement benchmarks/requirements.txt
	$(BIN)/python -m benchmarks $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Needs gettext. The compiled catalogues are committed, so that users do not.
# Sorted and undated, a catalogue changes only when a string does.
messages: install
	$(BIN)/python manage.py makemessages --locale ru --no-location --no-obsolete --no-wrap --ignore .venv --ignore tests
	grep -v '^"POT-Creation-Date' $(CATALOGUE) | msgcat --sort-output --no-wrap --output-file $(CATALOGUE) -
	$(BIN)/python manage.py compilemessages --locale ru --ignore .venv

pins:
	$(PYTHON) -m venv --clear --upgrade-deps .venv
	$(BIN)/pip install --quiet --group dev --editable .
	{ head -n 1 requirements.txt; $(BIN)/pip freeze --exclude-editable; } > .venv/pins
	mv .venv/pins requirements.txt
