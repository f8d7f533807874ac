# These tests need other packages, or other versions, so each has an environment of its own.
.PHONY: frameworks floors help-tools

help: help-tools
help-tools:
	@echo 'make frameworks    run PyPSA, skfolio and oemof.solph with this package as their solver'
	@echo 'make floors        run tests with the lowest version that pyproject.toml allows of each package'

frameworks: build
	"$(BIN)/python" scripts/tools_environments.py frameworks

floors: build
	"$(BIN)/python" scripts/tools_environments.py lowest-tools lowest-core
