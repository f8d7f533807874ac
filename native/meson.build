fs = import('fs')

# Every Fortran file of these folders is compiled; build_galahad.sh looks again on each run.
own_sources = {}
foreach part, folder : {
  'interface': meson.current_source_dir() / 'interface',
  'reference': meson.current_source_dir() / 'reference',
  'corrections': correction_code_dir,
}
  listing = run_command(
    python, '-c',
    'import pathlib, sys; [print(p) for p in sorted(pathlib.Path(sys.argv[1]).glob("*.F90"))]',
    folder,
    check: true,
  )
  own_sources += {part: listing.stdout().splitlines()}
endforeach

compile_args = [
  '-ffree-line-length-none',
  '-frecursive',  # local arrays on the stack, never static: threads must not share them
  '-ffp-contract=off',  # no fused multiply-add, so every CPU rounds alike
  '-fno-semantic-interposition',
  '-ffunction-sections',
]
inlining_args = [
  '--param=max-inline-insns-auto=80',
  '--param=early-inlining-insns=30',
  '-fvect-cost-model=dynamic',
  '-fno-trapping-math',  # changes no result: nothing traps
]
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

link_args = fortran.get_supported_link_arguments('-Wl,--gc-sections')
# A library calls its own functions even if another engine was loaded with RTLD_GLOBAL.
library_link_args = link_args + fortran.get_supported_link_arguments(
  '-Wl,-Bsymbolic',
  '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
)

huge_pages = host_machine.system() == 'linux' and fortran.has_link_argument('-Wl,--wrap=malloc')

foreach engine : get_option('engines')
  foreach precision : get_option('precisions')
    foreach integers : get_option('integers')
      variant = precision + '_' + integers
      name = engine + '_' + variant

      cpp_args = ['-I' + galahad_dir / 'include']
      cpp_args += precision == 'single' ? ['-DREAL_32'] : []
      cpp_args += integers == '64' ? ['-DINTEGER_64'] : []
      engine_sources = []
      foreach source : galahad_sources
        engine_sources += galahad_dir / engine / source
      endforeach
      if engine == 'corrected'
        cpp_args += ['-DGALAHAD_CORRECTED']
        cpp_args += fs.is_dir(correction_code_dir) ? ['-I' + correction_code_dir] : []
        engine_sources += own_sources['corrections']
        engine_sources += huge_pages ? files('huge_pages.F90') : []
      endif

      # GALAHAD names its modules with macros, so Meson can order the files only once they have
      # been preprocessed.
      expanded = {}
      foreach part, sources : {
        'engine': engine_sources,
        'interface': own_sources['interface'],
        'reference': engine == 'upstream' ? own_sources['reference'] : [],
      }
        outputs = []
        foreach source : sources
          outputs += custom_target(
            input: source,
            output: '@0@-@1@-@2@.f90'.format(name, part, fs.stem(source)),
            depfile: '@0@-@1@-@2@.d'.format(name, part, fs.stem(source)),
            command: [
              python, files('preprocess.py'), '@INPUT@', '@OUTPUT@', '@DEPFILE@',
              fortran.cmd_array(), cpp_args,
            ],
          )
        endforeach
        expanded += {part: outputs}
      endforeach

      # The corrected reductions are made of many small routines, and need them inlined.
      engine_args = engine == 'corrected' and not get_option('checks') ? inlining_args : []
      objects = static_library(
        name,
        expanded['engine'],
        fortran_args: compile_args + engine_args,
        pic: true,
      )
      shared_library(
        'galahad_presolve_' + name,
        expanded['interface'],
        name_suffix: 'so',
        link_whole: objects,
        fortran_args: compile_args,
        link_args: library_link_args
        + (engine == 'corrected' and huge_pages ? ['-Wl,--wrap=malloc'] : []),
        install: true,
        install_dir: package_dir / '_native' / 'lib',
      )
      if engine == 'upstream'
        executable(
          'reference_' + variant,
          expanded['reference'],
          link_with: objects,
          fortran_args: compile_args,
          link_args: link_args,
          install: true,
          install_dir: package_dir / '_native' / 'lib',
        )
      endif
    endforeach
  endforeach
endforeach
