# shellcheck shell=bash
# Sourced by .ci/run. Installs programs from conda-forge into a cache folder, and from Debian.

cache=${EXPRESS_LSP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/express-lsp}

# conda_environment NAME PACKAGE...: makes $cache/NAME, unless it holds just these packages.
conda_environment() {
  local prefix=$cache/$1 packages=("${@:2}")
  if [ -f "$prefix/.packages" ] && [ "$(<"$prefix/.packages")" = "${packages[*]}" ]; then return; fi
  if ! command -v micromamba >/dev/null; then
    echo "error: put micromamba on PATH; it installs ${packages[*]}" >&2
    exit 2
  fi
  rm -rf "$prefix"
  micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge \
    "${packages[@]}"
  echo "${packages[*]}" >"$prefix/.packages"
}

as_root() {
  if [ "$EUID" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

install_tools() {
  conda_environment tools nvim=0.12.2 tree-sitter-cli=0.26.7 lua-language-server=3.17.1 \
    selene=0.29.0 stylua=2.5.2 actionlint=1.7.12 shellcheck=0.11.0
  # Brings Node.js 22 and npm too.
  conda_environment code-server code-server=4.114.0
  export PATH=$cache/tools/bin:$cache/code-server/bin:$PATH
}

install_node_packages() {
  [ editors/node_modules/.package-lock.json -nt editors/package-lock.json ] || (cd editors && npm ci)
}

install_editors() {
  conda_environment oldest-neovim nvim=0.11.3
  if ! command -v chromium >/dev/null || ! command -v ps >/dev/null ||
    ! command -v pdftotext >/dev/null; then
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends \
      chromium fonts-dejavu-core poppler-utils procps
  fi
}

install_pre_commit() {
  conda_environment pre-commit pre-commit=4
  export PATH=$PATH:$cache/pre-commit/bin
}
