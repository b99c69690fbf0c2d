# What the scripts that run an S3 server for tests (scripts/*-s3) share. Each is used as
#   NAME-s3 start DIR PORT   prints the `export TEST_S3_...` lines that testing/store.ts reads; keeps the data if DIR has some
#   NAME-s3 stop DIR
#   NAME-s3 install          does ahead what the first start would
# A server listens on loopback only: S3 on PORT, its own traffic on PORT+1..PORT+9.
# A script defines `install_server` and `start_server`, which may read $dir and $port, and ends with `main "$@"`.
set -euo pipefail

# Garage accepts no other form: GK and 24 hex digits, then 64 hex digits.
ACCESS_KEY=GK7e577e577e577e577e577e57
SECRET_KEY=5ec2e75ec2e75ec2e75ec2e75ec2e75ec2e75ec2e75ec2e75ec2e75ec2e75ec2

script=${0##*/}
exec 3>&2
die() { echo "$script: $*" >&3; exit 1; }

# Puts a conda-forge package on PATH. The version is fixed because the storage contract asserts each server's quirks.
use_conda_package() {
  local name=$1 version=$2
  local prefix=${XDG_CACHE_HOME:-$HOME/.cache}/bucketreel/$name-$version
  if [[ ! -f $prefix/installed ]]; then
    hash micromamba || die "micromamba is not on PATH. Install it, so that it can fetch $name from conda-forge."
    rm -rf "$prefix"
    micromamba create -y -p "$prefix" -c conda-forge "$name=$version"
    touch "$prefix/installed"
  fi
  PATH=$prefix/bin:$PATH
}

# spawn NAME COMMAND...: a process that outlives this script. DIR/processes lists them, the latest first.
spawn() {
  local name=$1; shift
  (cd "$dir" && HOME=$dir exec setsid "$@") </dev/null >>"$dir/$name.out" 2>&1 3>&- &
  local earlier; earlier=$(processes)
  echo "$!:$(started_at $!) $earlier" >"$dir/processes"
}

processes() { [[ ! -f $dir/processes ]] || cat "$dir/processes"; }

# Pids get reused, so a process is known as PID:START. One that has ended but is not yet reaped has no start.
started_at() { sed 's/.*) //' "/proc/$1/stat" 2>/dev/null | awk '$1 != "Z" { print $20 }'; }
is_running() { [[ -n ${1#*:} && $(started_at "${1%:*}") == "${1#*:}" ]]; }

# Repeats a command until it works. It gives up when a process of the server ends, or after two minutes.
wait_for() {
  local process deadline=$((SECONDS + 120))
  until "$@"; do
    for process in $(processes); do is_running "$process" || return 1; done
    ((SECONDS < deadline)) || return 1
    sleep 0.2
  done
}

ask() { curl --fail --silent --show-error --noproxy '*' --max-time 30 --output /dev/null "$@"; }

stop_server() {
  local process signal
  for process in $(processes); do
    for signal in TERM KILL; do
      if is_running "$process"; then kill -s $signal "${process%:*}" || true; fi
      for _ in {1..100}; do is_running "$process" || break; sleep 0.1; done
    done
  done
  rm -f "$dir/processes"
}

check_place() {
  local process each
  for process in $(processes); do
    if is_running "$process"; then die "a server is already running in $dir"; fi
  done
  [[ ! -f $dir/owner || $(<"$dir/owner") == "$script on port $port" ]] || die "$dir was made by $(<"$dir/owner")"
  for each in $(seq "$port" $((port + 9))); do
    if grep -qsE ":$(printf %04X "$each") 0+:0000 0A" /proc/net/tcp /proc/net/tcp6; then die "port $each is in use"; fi
  done
}

main() {
  if [[ $* == install ]]; then install_server; return; fi
  [[ ${1:-} == start && $# == 3 && $3 =~ ^[1-9][0-9]*$ || ${1:-} == stop && $# == 2 ]] ||
    die "usage: $script start DIR PORT | stop DIR | install"
  dir=$(realpath -m "$2") port=${3:-}
  if [[ $1 == stop ]]; then stop_server; return; fi

  check_place
  mkdir -p "$dir"
  rm -f "$dir/processes"
  echo "$script on port $port" >"$dir/owner"
  # The logs' ends are shown, since CI removes the folder.
  trap 'stop_server; tail -n 15 "$dir"/*.out >&3; die "could not start; the logs are in $dir"' EXIT
  { install_server; start_server; } >"$dir/start.out" 2>&1
  trap - EXIT
  cat <<ENV
export TEST_S3_KIND=${script%-s3}
export TEST_S3_ENDPOINT=http://127.0.0.1:$port
export TEST_S3_ACCESS_KEY_ID=$ACCESS_KEY
export TEST_S3_SECRET_ACCESS_KEY=$SECRET_KEY
ENV
}
