project(
  'galahad-presolve',
  version: '0.3.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.4',
  default_options: ['optimization=2', 'debug=false', 'warning_level=0'],
)

if not add_languages('fortran', required: false, native: false)
  error(
    'galahad-presolve needs gfortran. Install it (apt-get install gfortran, or',
    'dnf install gcc-gfortran), or name it in FC.',
  )
endif
fortran = meson.get_compiler('fortran')
if fortran.get_id() != 'gcc'
  error('galahad-presolve needs gfortran, but found another compiler. Set FC=gfortran.')
endif

if not add_languages('c', required: false, native: false)
  error('galahad-presolve needs a C compiler, such as the gcc that gfortran brings. Name it in CC.')
endif

python = import('python').find_installation(pure: false)
package_dir = python.get_install_dir() / 'galahad_presolve'
library_dir = package_dir / '_native' / 'lib'

# Beside each library goes a file of the same name with its declarations, parsed for cffi.
declare = [python, files('native/declare.py'), '@OUTPUT@', '@INPUT@']
declaration_settings = {'install': true, 'install_dir': library_dir, 'install_tag': 'runtime'}

is_windows = host_machine.system() == 'windows'
if is_windows
  # Each DLL holds GCC's run-time libraries, so that a user needs none.
  add_project_link_arguments('-static', '-s', language: ['c', 'fortran'])
endif
# A DLL has no hidden symbols, and so needs a list of the others.
list_exports = [python, files('native/windows/list_exports.py'), '@OUTPUT@', '@INPUT@']

subdir('vendor')
subdir('native')
subdir('native/text')
subdir('native/check')

install_subdir(
  'galahad_presolve',
  install_dir: python.get_install_dir(),
  install_tag: 'python-runtime',
  exclude_directories: ['_native/lib'],
)
