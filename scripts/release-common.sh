# shellcheck shell=bash disable=SC2034
# Sourced by the build scripts. Sets root, output, target, suffix, server and version.
#
# EXPRESS_LSP_TARGET  a Rust target other than this machine's
# EXPRESS_LSP_SERVER  a server binary to pack instead of building one

fail() {
  echo "error: $*" >&2
  exit 2
}

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
output=${1:-$root/dist}
mkdir -p "$output"
output=$(cd "$output" && pwd)

target=${EXPRESS_LSP_TARGET:-$(rustc --print host-tuple)}
suffix=
if [[ $target == *-windows-* ]]; then suffix=.exe; fi
version=$(sed -n 's/^version = "\(.*\)".*/\1/p' "$root/Cargo.toml")

if [ -n "${EXPRESS_LSP_SERVER:-}" ]; then
  [ -f "$EXPRESS_LSP_SERVER" ] || fail "EXPRESS_LSP_SERVER names no file: $EXPRESS_LSP_SERVER"
  server=$(cd "$(dirname "$EXPRESS_LSP_SERVER")" && pwd)/$(basename "$EXPRESS_LSP_SERVER")
else
  builds=${CARGO_TARGET_DIR:-$root/target}
  mkdir -p "$builds"
  builds=$(cd "$builds" && pwd)
  cargo build --manifest-path "$root/Cargo.toml" --target-dir "$builds" --release --locked \
    --package express-lsp ${EXPRESS_LSP_TARGET:+--target "$target"} >&2
  server=$builds/${EXPRESS_LSP_TARGET:+$target/}release/express-lsp$suffix
fi
