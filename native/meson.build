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
# The corrected reductions are made of many small routines, and need them inlined.
inlining_args = [
  '--param=max-inline-insns-auto=80',
  '--param=early-inlining-insns=30',
  '-fpeel-loops',  # most are over the two sides of an interval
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

object_settings = {'fortran_args': compile_args, 'pic': true, 'build_by_default': false}
product_settings = {
  'fortran_args': compile_args,
  'install': true,
  'install_dir': package_dir / '_native' / 'lib',
}

parts = {
  'shared': galahad_sources['shared'],
  'upstream': galahad_sources['upstream'],
  'corrected': galahad_sources['corrected']
  + own_sources['corrections']
  + (huge_pages ? files('huge_pages.F90') : []),
  'upstream-interface': own_sources['interface'],
  'corrected-interface': own_sources['interface'],
  'reference': own_sources['reference'],
}

foreach precision : get_option('precisions')
  foreach integers : get_option('integers')
    variant = precision + '_' + integers
    variant_args = ['-I' + galahad_dir / 'include']
    variant_args += precision == 'single' ? ['-DREAL_32'] : []
    variant_args += integers == '64' ? ['-DINTEGER_64'] : []

    corrected_args = variant_args + ['-DGALAHAD_CORRECTED']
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
    foreach engine : get_option('engines')
      tuned = engine == 'corrected' and not get_option('checks')
      tuning = {'fortran_args': compile_args + (tuned ? inlining_args : [])}
      objects = static_library(
        engine + '_' + variant,
        expanded[engine],
        link_with: shared,
        kwargs: object_settings + tuning,
      )
      shared_library(
        'galahad_presolve_' + engine + '_' + variant,
        expanded[engine + '-interface'],
        name_suffix: 'so',
        link_whole: objects,
        link_with: shared,
        link_args: library_link_args
        + (engine == 'corrected' and huge_pages ? ['-Wl,--wrap=malloc'] : []),
        kwargs: product_settings + tuning,
      )
      if engine == 'upstream'
        executable(
          'reference_' + variant,
          expanded['reference'],
          link_with: [objects, shared],
          link_args: link_args,
          kwargs: product_settings,
        )
      endif
    endforeach
  endforeach
endforeach
