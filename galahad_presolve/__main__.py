"""`python -m galahad_presolve` is the `galahad-presolve` command."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="galahad-presolve")
