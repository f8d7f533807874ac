# Every target sets up what it needs: gfortran, an environment in .venv and the libraries.
# PYTHON names the interpreter that the environment is made from.
SHELL := bash
BIN := $(CURDIR)/.venv/bin
TOOLCHAIN := source scripts/toolchain.sh

.NOTPARALLEL:
.PHONY: help example test build lint check-bounds dist windows test-windows clean gfortran

help:
	@echo 'make example       solve the model in examples/'
	@echo 'make test          run the tests'
	@echo 'make build         compile the libraries and put the checkout in .venv'
	@echo 'make lint          run ruff, mypy and shellcheck'
	@echo 'make check-bounds  run the native tests on a bounds-checked build'
	@echo 'make dist          build an sdist and a self-contained wheel, try it, and say where it runs'
	@echo 'make windows       cross-compile a wheel for 64-bit Windows'
	@echo 'make test-windows  run the tests on that wheel, under Wine'
	@echo 'make clean         remove all that was built'

example: build
	@"$(BIN)/galahad-presolve" solve examples/production_plan.mps

test: build .venv/has-test
	"$(BIN)/python" -m pytest

build: gfortran .venv/has-build
	@PYTHON="$(BIN)/python" ./build_galahad.sh

lint: .venv/has-test .venv/has-lint
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy" --strict
	"$(BIN)/shellcheck" --external-sources build_galahad.sh .ci/run scripts/*.sh scripts/*/*.sh \
		$(wildcard examples/*.sbatch examples/*.sh)

# The other variants are copied in unchecked, for the tests that compare engines.
check-bounds: build .venv/has-test
	mkdir -p build/debug/lib
	cp -p galahad_presolve/_native/lib/* build/debug/lib/
	PYTHON="$(BIN)/python" ./build_galahad.sh --debug --engine corrected --precision double --integers 32
	GALAHAD_PRESOLVE_LIBRARY_DIR="$(CURDIR)/build/debug/lib" "$(BIN)/python" -m pytest -m native_checks

dist: .venv/has-release
	PATH="$(BIN):$$PATH" scripts/build_dist.sh

windows: .venv/has-windows
	PATH="$(BIN):$$PATH" scripts/windows/build_wheel.sh

test-windows: windows build
	PATH="$(BIN):$$PATH" scripts/windows/test_wheel.sh $(TESTS)
	PATH="$(BIN):$$PATH" scripts/windows/try_moving.sh

clean:
	rm -rf .venv build dist galahad_presolve/_native/lib

gfortran:
	@$(TOOLCHAIN) && require_gfortran

.venv/bin/pip:
	@$(TOOLCHAIN) && python=$$(find_python) && make_environment "$$python" .venv

.venv/has-%: pyproject.toml scripts/install_checkout.py | .venv/bin/pip
	@"$(BIN)/python" scripts/install_checkout.py $*
	@touch $@

-include scripts/tools.mk
