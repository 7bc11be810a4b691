# `make` builds the filters in target/release. docs/development.md describes the other targets.

PREFIX ?= /usr/local
CORPUS ?= ../shared/corpus
CARGO ?= cargo
# For example, CARGO_FLAGS=--no-default-features leaves out dot2fa and its GPL code.
CARGO_FLAGS ?=

TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
DIST := statepipe-$(VERSION)-$(shell uname -m)-$(shell uname -s | tr A-Z a-z)
FILTERS := $(basename $(notdir $(filter-out bins/lines bins/shared,$(wildcard bins/*))))
ifneq ($(findstring --no-default-features,$(CARGO_FLAGS)),)
FILTERS := $(filter-out dot2fa,$(FILTERS))
endif
RELEASE := PATH="$(TARGET)/release:$$PATH"

# scripts/install-tools.sh puts the Python and npm tools here, and the current regex engines.
export NODE_PATH := $(TARGET)/tools/npm/node_modules
export ENGINES := $(TARGET)/tools/engines
export PATH := $(TARGET)/tools/bin:$(TARGET)/tools/python/bin:$(NODE_PATH)/.bin:$(PATH)

.PHONY: build demo test lint crosscheck bench fuzz pictures install uninstall dist

build:
	$(CARGO) build --release --locked $(CARGO_FLAGS)

demo: build
	$(RELEASE); re2nfa '(a|b)*abb' | nfa2dfa --names letters --explain | dfamin --explain | dfa2dot

test:
	$(CARGO) test --locked --workspace $(CARGO_FLAGS)

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	$(CARGO) clippy --locked --test crosscheck -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --locked --no-deps --package statepipe-common --package statepipe-lines
	for crate in fuzz scripts/bench/logos; do \
		$(CARGO) fmt --check --manifest-path $$crate/Cargo.toml && \
		$(CARGO) clippy --locked --all-targets --manifest-path $$crate/Cargo.toml -- -D warnings || exit; \
	done
	shellcheck .ci/run scripts/*.sh examples/*.sh
	rubocop --lint --format quiet tests
	ruff check examples scripts tests
	ruff format --check examples scripts tests
	mypy --strict examples/*.py scripts/bench tests/crosscheck/engines
	eslint --config scripts/eslint.config.cjs common/src examples scripts tests
	tsc --noEmit --allowJs --checkJs --strict --target es2022 --module node16 \
		--typeRoots '$(NODE_PATH)/@types' --types node --skipLibCheck --baseUrl '$(NODE_PATH)' \
		$(wildcard examples/*.js tests/crosscheck/*/*.js) scripts/bench/search-time.js scripts/run-wasm.js
	tsc --noEmit --allowJs --checkJs --strict --target es2023 $(wildcard common/src/page/*.js)

crosscheck:
	CORPUS='$(abspath $(CORPUS))' $(CARGO) test --locked --test crosscheck
	scripts/check-targets.sh
	scripts/check-install.sh

bench: build
	$(RELEASE) python3 scripts/bench/main.py --corpus '$(CORPUS)' --work '$(TARGET)/bench' $(PARTS)

fuzz:
	scripts/fuzz.sh $(SECONDS)

pictures: build
	$(RELEASE) scripts/pictures.sh docs/pictures

install: build
	scripts/stage.sh '$(TARGET)/release' '$(DESTDIR)$(PREFIX)' $(FILTERS)

uninstall:
	scripts/stage.sh --remove '$(DESTDIR)$(PREFIX)' $(FILTERS)

dist: build
	rm -rf '$(TARGET)/dist'
	scripts/stage.sh '$(TARGET)/release' '$(TARGET)/dist/$(DIST)' $(FILTERS)
	tar -C '$(TARGET)/dist' -czf '$(TARGET)/dist/$(DIST).tar.gz' '$(DIST)'
