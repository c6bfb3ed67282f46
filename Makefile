# make           build, and compute pipeline.toml into output/hida.sqlite
# make test      run all tests, which are those of test-rust and test-python
# make wheel     build the Python package into dist/
# make lint      check formatting, lints and the library's documentation
# make api       check that the library still has every public item of the release
# make docs      rewrite the generated part of docs/views.md
# make pictures  draw the pictures in docs/ again
# make services  try the site in Chromium, PostgreSQL, Datasette, LibreOffice and Slurm for real (needs root)

CARGO_TARGET_DIR ?= target
export CARGO_TARGET_DIR

MANIFEST ?= pipeline.toml
DB ?= output/hida.sqlite
HIDADB := $(CARGO_TARGET_DIR)/release/hidadb

BUILD_PACKAGES := build-essential autoconf automake libtool m4 libgmp-dev libmpfr-dev
# Curves and number fields of degree 3 and above need gp, and the labels of curves its tables.
RUN_PACKAGES := pari-gp pari-elldata
TEST_PACKAGES := sqlite3 procps qemu-user poppler-utils
SCRIPTS := .ci/run $(shell grep -rlE '^.!/usr/bin/env bash' $(wildcard ops tests benches python))
PYTHON := $(shell find $(wildcard ops tests benches python) -name '*.py')
TOOLS := $(CARGO_TARGET_DIR)/python
SAGE := $(CARGO_TARGET_DIR)/sage

.PHONY: all build packages wheel test test-rust test-python lint api docs pictures services
.NOTPARALLEL:

all: build
	$(HIDADB) run $(MANIFEST) --db $(DB)
	@echo
	@$(HIDADB) status --db $(DB)
	@echo
	@echo 'Try:'
	@echo '  $(HIDADB) show 11.1.2.a.b --weight 12 --db $(DB)'
	@echo '  $(HIDADB) query --db $(DB) "SELECT * FROM l_invariants WHERE lambda > 0"'

build: packages
	cargo build --release --locked

packages:
	@command -v cargo >/dev/null || { echo 'Install Rust 1.95 or later, with rustup.' >&2; exit 1; }
	@ops/install-packages $(BUILD_PACKAGES) $(RUN_PACKAGES)
	@test -x $(HIDADB) || echo 'The first build compiles FLINT: about nine minutes on two cores.'

$(TOOLS)/installed: python/requirements/tools.txt
$(SAGE)/installed: python/requirements/tests.txt
$(TOOLS)/installed $(SAGE)/installed:
	@ops/install-packages python3-venv
	test -x $(@D)/bin/pip || python3 -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --requirement $^
	@touch $@

wheel: build $(TOOLS)/installed
	python/wheel/build $(HIDADB) $(TOOLS) $(CARGO_TARGET_DIR)/wheel

test: test-rust test-python

test-rust: packages
	@ops/install-packages $(TEST_PACKAGES)
	cargo test --release --locked

test-python: wheel $(SAGE)/installed
	@ops/install-packages pari-elldata procps
	python/tests/run $(SAGE) dist/hidadb-*.whl

lint: packages $(TOOLS)/installed
	@ops/install-packages shellcheck
	cargo fmt --check
	cargo clippy --release --locked --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --release --locked --no-deps --lib
	shellcheck --external-sources $(SCRIPTS)
	$(TOOLS)/bin/ruff check --no-cache $(PYTHON) docs/tour.ipynb
	$(TOOLS)/bin/ruff format --no-cache --check $(PYTHON) docs/tour.ipynb
	$(TOOLS)/bin/mypy --cache-dir /dev/null --strict --ignore-missing-imports $(PYTHON)

api: packages
	@ops/install-packages python3
	python3 -B -m unittest discover --start-directory tests/api
	python3 -B tests/api/check.py

docs: build
	sed -i '/^## `/,$$d' docs/views.md
	$(HIDADB) views >> docs/views.md

PICTURES := --db output/pictures.sqlite
pictures: build
	$(HIDADB) run manifests/pictures.toml $(PICTURES)
	$(HIDADB) plot $(PICTURES) --out docs/newton.svg newton oc.2.1.2.a fredholm_0
	$(HIDADB) plot $(PICTURES) --out docs/zeros.svg zeros 3.19.2.a.b
	$(HIDADB) plot $(PICTURES) --out docs/congruences.svg congruences 5.7.4.a.b
	$(HIDADB) plot $(PICTURES) --out docs/halo.svg halo oc.2.1.2.a
	$(HIDADB) plot $(PICTURES) --out docs/ranks.svg ranks

services: build
	tests/services/run $(HIDADB) $(TOOLS)
