powers_of_ten = custom_target(
  input: 'powers_of_ten.py',
  output: 'powers_of_ten.h',
  command: [python, '@INPUT@', '@OUTPUT@'],
)

text_args = ['-Wall', '-Wextra', '-Wpedantic', '-Wconversion', '-Wshadow']
if get_option('checks')
  # A newer compiler's new warning must not stop a user's build, so only this one has -Werror.
  text_args += ['-Werror', '-fsanitize=undefined', '-fsanitize-undefined-trap-on-error']
endif

exact_strtod = []
if is_windows
  exact_strtod = declare_dependency(
    sources: '../windows/exact_strtod.c',
    link_args: '-Wl,--wrap=__mingw_strtod',
  )
endif

shared_library(
  'galahad_presolve_text',
  ['lines.c', 'lp_parser.c', 'lp_tokens.c', 'names.c', 'numbers.c', powers_of_ten],
  c_args: text_args,
  dependencies: exact_strtod,
  gnu_symbol_visibility: 'hidden',
  vs_module_defs: custom_target(input: 'text.h', output: 'text.def', command: list_exports),
  override_options: {'c_std': 'c11', 'b_lto': not (get_option('checks') or is_windows)},
  install: true,
  install_dir: library_dir,
)
custom_target(
  input: 'text.h',
  output: 'libgalahad_presolve_text.cffi',
  command: declare,
  kwargs: declaration_settings,
)
