#!/usr/bin/env bash
# Reruns the figures of docs/performance.md. Run it on an idle machine.
#
#   scripts/compare.sh [forests] [suite] [indoors] [scale] [synth] [online] [lidar] [movingai=FOLDER] [solver=FOLDER] [maps=FILE]
#
# With no argument, it runs the sections that need no outside data. The others take its path:
#
#   movingai  maps from https://movingai.com/benchmarks, each beside its scenario file
#   solver    the folder "data" of https://github.com/vsdp/SDPLIB
#   maps      the file test/asset/buildings-ny.geojson of https://github.com/pissang/geometry-extrude
#
# The peers in scripts/peers need Debian's g++ pkg-config libompl-dev libeigen3-dev libboost-dev,
# the solver's needs coinor-csdp libopenblas0-pthread, and peak memory needs time.
set -euo pipefail
caller="$PWD"
cd "$(dirname "$0")/.."
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT
go build -o "$work/" ./cmd/tubeplan ./cmd/tubeplan/internal/bench/{versus,grids}

need() { [[ -e "$1" ]] || command -v "$1" >/dev/null || { echo "compare.sh needs $1" >&2 && exit 2; }; }
benchmark() { go test -run '^$' -bench "$@" | grep ^Benchmark; }

# peer builds a program of scripts/peers, once, and prints its path.
peer() {
  if [[ ! -x "$work/$1" ]]; then
    need g++
    pkg-config --exists ompl eigen3 || need libompl-dev
    local includes
    read -ra includes <<<"$(pkg-config --cflags-only-I ompl eigen3)"
    g++ -O3 -march=native -std=c++17 "scripts/peers/$1.cpp" -o "$work/$1" "${includes[@]}" -lompl >&2 || exit
  fi
  echo "$work/$1"
}

versus() {
  local program
  program="$(peer ompl_plane)"
  "$work/versus" "$program" "$1"
}

forests() { versus forests; }

suite() {
  versus suite
  "$work/tubeplan" bench --suite
}

grids() {
  local program
  program="$(peer grid_peers)"
  "$work/grids" -peer "$program" "$@"
}

indoors() {
  grids -queries 9
  benchmark Update ./planner
}

movingai() { grids -queries 40 "$data"; }

# seconds prints how long a command took, from its start to its exit.
seconds() {
  local began="$EPOCHREALTIME"
  "$@" >"$work/output"
  awk -v a="$began" -v b="$EPOCHREALTIME" 'BEGIN { print b - a }'
}

# CSDP exits with 3 where it stops short of its tolerance, which counts in its favour.
peer_solver() { csdp "$1" || (($? == 3)); }

# solver takes the two programs by turns, and keeps the median of five runs of each.
solver() {
  need csdp
  local name file
  for name in arch0 control3 gpp124-1 mcp250-1 theta3 truss8; do
    file="$data/$name.dat-s"
    need "$file"
    for _ in 1 2 3 4 5; do
      seconds "$work/tubeplan" sdp "$file" >&3
      seconds peer_solver "$file" >&4
    done 3>"$work/ours" 4>"$work/theirs"
    echo "$name $(sort -g "$work/ours" | sed -n 3p) $(sort -g "$work/theirs" | sed -n 3p)"
  done | awk '{ printf "%-10s %.3f s, CSDP %.3f s, ratio %.2f\n", $1, $2, $3, $2 / $3; sum += log($2 / $3) }
    END { printf "geometric mean of the ratios: %.2f\n", exp(sum / NR) }'
}

scale() {
  benchmark 'Samples|Obstacles|City' ./planner
  benchmark Cores -cpu 1,2 ./planner
}

# measured prints a command's time and peak memory.
measured() {
  need /usr/bin/time
  /usr/bin/time -f '  %e s, %U + %S s of CPU, %M kB' -o "$work/usage" "$@" 2>/dev/null
  cat "$work/usage"
}

crossing() {
  measured "$work/tubeplan" import "$data" -o "$work/city.json" --model "$1" --body "$2" \
    --altitude "$(($3 - $4)),$(($3 + $4))" --start-latlon "40.7020,-74.0155,$3" --goal-latlon "40.7180,-74.0030,$3" --goal-tolerance 5
  measured "$work/tubeplan" plan "$work/city.json"
}

maps() {
  crossing quad10 0.5,0.5,0.2 20 10
  crossing plane8 2,2,0.5 100 20
  crossing x500 0.7,0.7,0.3 20 10
  benchmark Import ./maps
}

synth() {
  local arguments vehicle
  go test -c -o "$work/synth.test" ./synth
  sed -n 's/^\t{"\([^"]*\)", ".*/\1/p' synth/vehicles_test.go | while read -r vehicle; do
    (cd synth && measured "$work/synth.test" -test.run '^$' -test.bench "Vehicles/^$vehicle\$" -test.benchtime 1x -test.timeout 1h) | grep '^Benchmark\|CPU\|FAIL'
  done
  {
    printf 'synth %s -o\n' plane8 car4 car5 pvtol6 bicycle6 quad10 x500 x500-indoor
    printf 'synth %s --method alternate -o\n' car5 pvtol6 plane8
  } | while read -ra arguments; do
    echo "${arguments[*]}"
    measured "$work/tubeplan" "${arguments[@]}" "$work/bound.json"
  done
}

online() {
  benchmark 'Step|LoadAndVerify' ./tracker ./replan ./bounds
  benchmark Memory -benchtime 1x ./cmd/tubeplan/internal/serve
  go test -v -timeout 1h -run TestSoak ./cmd/tubeplan/internal/sense -worlds 200
}

lidar() {
  benchmark Lidar -benchtime 2x ./cmd/tubeplan/internal/sense
  benchmark AnHour -benchtime 1x ./replan
  go test -v -timeout 2h -run TestLidarSoak ./cmd/tubeplan/internal/sense -lidar-worlds 30
}

(($#)) || set -- forests suite indoors scale synth online lidar
for argument in "$@"; do
  section="${argument%%=*}"
  printf '\n== %s\n' "$section"
  case "$argument" in
  forests | suite | indoors | scale | synth | online | lidar) ;;
  movingai=?* | solver=?* | maps=?*)
    data="${argument#*=}"
    [[ "$data" == /* ]] || data="$caller/$data"
    need "$data"
    ;;
  movingai* | solver* | maps*) echo "give $section=PATH; the top of $0 says where to get the data" >&2 && exit 2 ;;
  *) echo "there is no section $argument" >&2 && exit 2 ;;
  esac
  "$section"
done
