fs = import('fs')

# Every Fortran file of these folders is compiled; build_galahad.sh looks again on each run.
own_sources = {}
foreach part, pattern : {
  'engine': 'engine/**/*.F90',
  'bridge': 'bridge/*.F90',
  'interface': 'interface/*.F90',
  'upstream': 'interface/upstream/*.F90',
  'corrected': 'interface/corrected/*.F90',
  'reference': 'reference/*.F90',
}
  listing = run_command(
    python, '-c',
    'import glob, sys; print(*sorted(glob.glob(sys.argv[2], root_dir=sys.argv[1], recursive=True)))',
    meson.current_source_dir(), pattern,
    check: true,
  )
  own_sources += {part: files(listing.stdout().split())}
endforeach
added_code = run_command(
  python, '-c',
  'import pathlib, sys; [print(p) for p in sorted(pathlib.Path(sys.argv[1]).glob("*.F90"))]',
  correction_code_dir,
  check: true,
).stdout().splitlines()
# GALAHAD's module holds this type, and the rest of the bridge uses that module.
bridge_state = files('bridge/bridge_state.F90')[0]

compile_args = [
  '-ffree-line-length-none',
  '-frecursive',  # local arrays on the stack, never static: threads must not share them
  '-ffp-contract=off',  # no fused multiply-add, so every CPU rounds alike
  '-fno-semantic-interposition',
  '-ffunction-sections',
]
# The engine is made of many small routines in many modules, and needs them inlined.
inlining_args = [
  '-flto',
  '-flto-partition=one',
  '--param=max-inline-insns-auto=80',
  '--param=early-inlining-insns=30',
  '-fpeel-loops',  # most are over the two sides of an interval
  '-fvect-cost-model=dynamic',
  '-fno-trapping-math',  # changes no result: nothing traps
]
# Exact comparisons are meant: a bound of zero, or an equality, is a matter of the bits.
warning_args = ['-Wall', '-Wextra', '-Wno-compare-reals', '-Werror']
if get_option('local_cpu')
  compile_args += fortran.first_supported_argument('-march=native', '-mcpu=native')
endif
if get_option('checks')
  compile_args += [
    '-fcheck=bounds,do,mem,pointer',
    '-finit-real=snan',
    '-finit-integer=-2147483647',
    '-finit-derived',
  ]
endif
interface_args = ['-fvect-cost-model=dynamic']
# With -finit-derived, gfortran 16 warns of its own internal state at a function that returns a
# c_ptr. That warning cannot be turned off.
if get_option('checks') and not fortran.compiles(
  'function f()\nuse iso_c_binding\ntype(c_ptr) :: f\nf = c_null_ptr\nend',
  args: ['-finit-derived', '-Werror'],
)
  interface_args += ['-fno-init-derived']
endif

if host_machine.system() == 'darwin'
  link_args = ['-Wl,-dead_strip']
  library_link_args = link_args + ['-Wl,-exported_symbol,_presolve_*']
  # Apple's linker has no plug-in with which to read GCC's intermediate code from an archive.
  inlining_args += ['-fno-lto']
else
  link_args = fortran.get_supported_link_arguments('-Wl,--gc-sections')
  library_link_args = link_args + [
    '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  ]
  # A library calls its own functions even if another engine was loaded with RTLD_GLOBAL.
  library_link_args += is_windows ? [] : fortran.get_supported_link_arguments('-Wl,-Bsymbolic')
endif

# What Windows' C library lacks. Each file says what that is.
utf8_paths = []
filled_memory = []
if is_windows
  utf8_paths = declare_dependency(
    sources: 'windows/utf8_paths.c',
    link_args: '-Wl,--wrap=open,--wrap=access,--wrap=remove,--wrap=__imp__stat64,--wrap=__imp_CreateFileA',
  )
  filled_memory = declare_dependency(
    sources: 'windows/filled_memory.c',
    link_args: '-Wl,--wrap=malloc',
  )
  link_args += ['-Wl,--stack,8388608']  # the reference programs get as much as on Linux
endif

huge_pages = host_machine.system() == 'linux' and fortran.has_link_argument('-Wl,--wrap=malloc')

object_settings = {'fortran_args': compile_args, 'pic': true, 'build_by_default': false}
product_settings = {
  'fortran_args': compile_args,
  'link_language': 'fortran',
  'install': true,
  'install_dir': library_dir,
}

bridge = []
foreach source : own_sources['bridge']
  bridge += fs.name(source) == fs.name(bridge_state) ? [] : [source]
endforeach
parts = {
  'shared': galahad_sources['shared'],
  'upstream': galahad_sources['upstream'],
  'upstream-interface': own_sources['interface'] + own_sources['upstream'],
  'corrected-engine': own_sources['engine'] + [bridge_state],
  'corrected': galahad_sources['corrected'] + added_code,
  'corrected-interface': own_sources['interface'] + own_sources['corrected'] + bridge
  + (huge_pages ? files('huge_pages.F90') : []),
  'reference': own_sources['reference'],
}

foreach precision : get_option('precisions')
  foreach integers : get_option('integers')
    variant = precision + '_' + integers
    variant_args = ['-I' + galahad_dir / 'include', '-I' + meson.current_source_dir() / 'interface']
    variant_args += precision == 'single' ? ['-DREAL_32'] : []
    variant_args += integers == '64' ? ['-DINTEGER_64'] : []

    corrected_args = variant_args + ['-DGALAHAD_CORRECTED']
    corrected_args += get_option('checks') ? ['-DENGINE_CHECKS'] : []
    corrected_args += fs.is_dir(correction_code_dir) ? ['-I' + correction_code_dir] : []

    # GALAHAD names its modules with macros, so Meson can order the files only once they have been
    # preprocessed. The depfile names the source: `input` may not lie in the build folder.
    expanded = {}
    foreach part, sources : parts
      outputs = []
      foreach source : sources
        stem = '-'.join(variant, part, fs.stem(source))
        outputs += custom_target(
          output: stem + '.f90',
          depfile: stem + '.d',
          command: [
            python, files('preprocess.py'), source, '@OUTPUT@', '@DEPFILE@', fortran.cmd_array(),
            part.startswith('corrected') ? corrected_args : variant_args,
          ],
        )
      endforeach
      expanded += {part: outputs}
    endforeach

    shared = static_library('shared_' + variant, expanded['shared'], kwargs: object_settings)
    # Only the checked build stops at a warning, so that a newer compiler cannot stop a user's.
    own_args = compile_args + (get_option('checks') ? warning_args : [])
    foreach engine : get_option('engines')
      link_args_here = library_link_args
      ours = []
      if engine == 'corrected'
        tuning = get_option('checks') ? [] : inlining_args
        link_args_here += (huge_pages ? ['-Wl,--wrap=malloc'] : []) + tuning + compile_args
        link_args_here += ['-O' + get_option('optimization')]
        ours = static_library(
          'engine_' + variant,
          expanded['corrected-engine'],
          link_with: shared,
          kwargs: object_settings + {'fortran_args': own_args + tuning},
        )
      endif
      objects = static_library(
        engine + '_' + variant,
        expanded[engine],
        link_with: [shared, ours],
        kwargs: object_settings,
      )
      shared_library(
        'galahad_presolve_' + engine + '_' + variant,
        expanded[engine + '-interface'],
        link_whole: [objects, ours],
        link_with: shared,
        link_args: link_args_here,
        dependencies: [utf8_paths, engine == 'upstream' ? filled_memory : []],
        kwargs: product_settings + {'fortran_args': own_args + interface_args},
      )
      custom_target(
        input: 'interface/presolve_ext.h',
        output: 'libgalahad_presolve_' + engine + '_' + variant + '.cffi',
        command: declare + [galahad_dir / 'include' / 'galahad_presolve.h', precision, integers],
        kwargs: declaration_settings,
      )
      if engine == 'upstream'
        executable(
          'reference_' + variant,
          expanded['reference'],
          link_with: [objects, shared],
          link_args: link_args,
          dependencies: filled_memory,
          kwargs: product_settings + {'fortran_args': own_args},
        )
      endif
    endforeach
  endforeach
endforeach
