# The Debian packages that Polariton needs, for ./run and .ci/run.

packages_to_run=(libdeal.ii-dev g++ cmake ninja-build libboost-program-options-dev
  libboost-serialization-dev libeigen3-dev libgmsh-dev libgsl-dev liblapack-dev libmetis-dev
  libmumps-dev libopenblas-dev libyaml-cpp-dev openmpi-bin gnuplot-nox
  fonts-dejavu-core)
packages_to_package=(dpkg-dev file)
packages_to_test=(libgtest-dev libopenblas0-openmp numdiff perl python3-numpy python3-pip python3-scipy
  python3-setuptools python3-wheel "${packages_to_package[@]}")
packages_to_lint=(clang-format-14 clang-tidy-14 libomp-14-dev flake8 mypy git)

# Install those of the named packages that are missing, and say which.
install_packages() {
  command -v dpkg-query >/dev/null || return 0 # elsewhere, CMake names what it lacks
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0

  echo "Installing the missing packages: ${missing[*]}" >&2
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  [ "$(id -u)" -eq 0 ] || apt=(sudo "${apt[@]}")
  if ! { "${apt[@]}" update && "${apt[@]}" install -y --no-install-recommends "${missing[@]}"; } >/dev/null; then
    echo "Could not install them. As root, run: apt-get install ${missing[*]}" >&2
    exit 1
  fi
}

# One compiler for each core, as far as there are 1.5 GB of memory for each.
build_jobs() {
  awk -v cores="$(nproc)" '/^MemAvailable/ { n = int($2 / 1500000); print (n < 1 ? 1 : n < cores ? n : cores) }' /proc/meminfo
}
