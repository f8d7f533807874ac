check_args = ['-Wall', '-Wextra', '-Wpedantic', '-Wconversion', '-Wshadow', '-ffp-contract=off']
check_args += ['-ftree-vectorize'] # for the dense runs of factor.c
if get_option('checks')
  check_args += ['-Werror', '-fsanitize=undefined', '-fsanitize-undefined-trap-on-error']
endif

shared_library(
  'galahad_presolve_check',
  [
    'active_set.c',
    'bases.c',
    'distance.c',
    'factor.c',
    'fill.c',
    'forced.c',
    'graph.c',
    'measure.c',
    'noise.c',
    'significance.c',
    'violations.c',
  ],
  c_args: check_args,
  dependencies: meson.get_compiler('c').find_library('m'),
  gnu_symbol_visibility: 'hidden',
  vs_module_defs: custom_target(input: 'check.h', output: 'check.def', command: list_exports),
  override_options: {'c_std': 'c11'},
  install: true,
  install_dir: library_dir,
)
custom_target(
  input: 'check.h',
  output: 'libgalahad_presolve_check.cffi',
  command: declare,
  kwargs: declaration_settings,
)
