project(
  'galahad-presolve',
  'fortran',
  version: '0.1.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.4',
  default_options: ['optimization=2', 'debug=false', 'warning_level=0'],
)

fortran = meson.get_compiler('fortran')
if fortran.get_id() != 'gcc'
  error('galahad-presolve needs gfortran. Install it, or name it in FC.')
endif

python = import('python').find_installation(pure: false)
package_dir = python.get_install_dir() / 'galahad_presolve'

subdir('vendor')
subdir('native')

install_subdir(
  'galahad_presolve',
  install_dir: python.get_install_dir(),
  install_tag: 'python-runtime',
  exclude_directories: ['_native/lib'],
)
