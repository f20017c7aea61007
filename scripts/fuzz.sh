#!/usr/bin/env bash
# Runs every fuzz target in turn, and lists those that failed.
#
#   scripts/fuzz.sh [TIME [PATTERN [FLAG...]]]
#
# TIME is for each target: 10m by default. PATTERN is a regular expression that
# picks targets by "package Name". The flags go to go test, as -parallel 1 does.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly time="${1:-10m}" pattern="${2:-.}"
shift "$(($# < 2 ? $# : 2))"

# go test lists a package's targets, and then the package.
targets="$(go test -list '^Fuzz' ./... |
  awk '/^Fuzz/ { names[n++] = $1 } /^ok/ { for (i = 0; i < n; i++) print $2, names[i]; n = 0 }')"
if ! targets="$(grep -E -- "$pattern" <<<"$targets")"; then
  printf 'no fuzz target matches %s\n' "$pattern" >&2
  exit 2
fi

failed=()
while read -r package name; do
  printf '\n== %s %s\n' "$package" "$name"
  # By default Go spends up to a minute shrinking each new input, which leaves a target with large seeds no time to fuzz.
  go test "$package" -run '^$' -fuzz "^$name\$" -fuzztime "$time" -fuzzminimizetime 20x "$@" </dev/null || failed+=("$package $name")
done <<<"$targets"

if ((${#failed[@]})); then
  printf 'failed: %s\n' "${failed[@]}" >&2
  exit 1
fi
