# Shared by the scripts: installs missing packages and builds. It writes to standard error only,
# so that a command's results stay clean.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
core_count=$(getconf _NPROCESSORS_ONLN)

library_packages=(libflint-dev libmpfr-dev libgmp-dev libfmt-dev libboost-dev libeigen3-dev
  nlohmann-json3-dev rapidjson-dev libcsv-dev libcmark-gfm-dev libcmark-gfm-extensions-dev
  libpugixml-dev zlib1g-dev)
# shellcheck disable=SC2034
test_packages=(libboost-test-dev gnuplot-nox parallel)

log_message() { echo "kerrball: $*" >&2; }

exit_with_error() { log_message "$@" && exit 2; }

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

is_installed() { [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$1" 2>/dev/null) == installed* ]]; }

# install_packages NAME...: installs those that are missing, where apt exists.
install_packages() {
  has_apt || return 0
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  for package in "$@"; do is_installed "$package" || missing+=("$package"); done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      log_message "sudo is not installed; as root, run: apt-get install ${missing[*]}"
      return 0 # the build may find copies that apt did not install
    fi
    apt=(sudo "${apt[@]}")
  fi
  log_message "installing with apt-get: ${missing[*]}"
  "${apt[@]}" update >&2 </dev/null || log_message "apt-get update failed; using the existing package lists"
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null ||
    log_message "apt-get install failed; as root, run: apt-get install ${missing[*]}"
}

install_program_packages() {
  install_packages g++ cmake ninja-build libhdf5-dev "${library_packages[@]}" "$@"
  # Arb is a separate package before FLINT 3.
  [[ -e /usr/include/flint/acb.h ]] || install_packages libflint-arb-dev
}

# Puts a virtual environment with the Python tools on PATH.
use_python_tools() {
  local environment=$root/build/venv
  install_packages python3-venv python3-dev
  if ! cmp -s "$root/scripts/requirements.txt" "$environment/requirements.txt"; then
    log_message "installing the Python tools in $environment"
    python3 -m venv "$environment"
    "$environment/bin/pip" install --quiet --disable-pip-version-check -r "$root/scripts/requirements.txt" >&2
    cp "$root/scripts/requirements.txt" "$environment"
  fi
  PATH=$environment/bin:$PATH
}

# get_build_directory PRESET: the binaryDir of that preset in CMakePresets.json.
get_build_directory() { if [[ $1 == default ]]; then echo "$root/build"; else echo "$root/build/$1"; fi; }

# configure_preset PRESET [CMAKE_OPTION...]: silent unless it fails.
configure_preset() {
  local preset=$1 directory log
  directory=$(get_build_directory "$preset")
  shift
  if (($# == 0)) && [[ -e $directory/cmake_install.cmake ]]; then return; fi
  if [[ ! -e $directory/CMakeCache.txt ]] && command -v ninja >/dev/null; then set -- -G Ninja "$@"; fi
  if ! log=$(cmake -S "$root" --preset "$preset" "$@" 2>&1); then
    echo "$log" >&2
    exit_with_error "CMake failed; docs/guides/installing.md lists the required software"
  fi
}

# build_target PRESET TARGET [CMAKE_OPTION...]: silent when the program only needs an update.
build_target() (
  local preset=$1 target=$2 directory log
  directory=$(get_build_directory "$preset")
  mkdir -p "$directory"
  # Several shards of a table may start at once.
  if command -v flock >/dev/null; then exec 9>"$directory/build.lock" && flock 9; fi
  configure_preset "$preset" "${@:3}"
  local compile=(cmake --build "$directory" --target "$target" --parallel "$core_count")
  if [[ ! -e $directory/kerrball || $target == all ]]; then
    log_message "building in $directory"
    "${compile[@]}" >&2 </dev/null || exit 2
  elif ! log=$("${compile[@]}" 2>&1 </dev/null); then
    echo "$log" >&2
    exit 2
  fi
)

# run_ctest PRESET [CTEST_OPTION...]
run_ctest() {
  ctest --test-dir "$(get_build_directory "$1")" --output-on-failure --parallel "$core_count" "${@:2}"
}
